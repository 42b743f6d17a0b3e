package io.beamsstream.catalog;

import com.github.benmanes.caffeine.cache.Interner;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How one object moves at one sigma of each systematic that it has. What is not listed is zero. */
@Internal
public final class Shifts {
    public static final Shifts NONE = new Shifts(List.of(), new float[0]);

    /** For one object, one catalogue and one analysis alike. Each is a dimension for the sampler. */
    public static final int MAX_SYSTEMATICS = 128;

    /** What a systematic's parameter, and each of its columns, starts with. */
    public static final String PREFIX = "shift.";

    public static final String NAME_RULE =
            "up to 64 letters, digits and the signs _ . + -, starting with a letter or digit";

    /** A shift is a small correction. This only keeps the likelihood finite. */
    private static final double MAX_SIZE = 100;

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.+-]{0,63}");

    private static final Interner<Key> SHARED_KEYS = Interner.newWeakInterner();

    /** Most catalogues have a handful of different lists. Where each object has its own, an interner would cost more than they do. */
    private static final AtomicReferenceArray<List<Key>> RECENT_LISTS = new AtomicReferenceArray<>(4096);

    /** What a shift moves. Snapshots store the order. */
    public enum Quantity {
        MU("mu"),
        MB("mB"),
        X1("x1"),
        C("c"),
        /** The redshift of an object that was fitted over it. */
        Z("z");

        public static final List<Quantity> ALL = List.of(values());

        private final String label;

        Quantity(String label) {
            this.label = label;
        }

        /** In any letter case. */
        public static @Nullable Quantity named(String name) {
            for (Quantity each : ALL) {
                if (each.label.equalsIgnoreCase(name)) {
                    return each;
                }
            }
            return null;
        }

        @Override
        public String toString() {
            return label;
        }
    }

    /** One quantity under one systematic. As text it is the name of its column. */
    public record Key(String systematic, Quantity quantity) implements Comparable<Key> {
        /** Null unless the column is named as {@code shift.NAME.mu} is. */
        public static @Nullable Key ofColumn(String column) {
            int dot = column.lastIndexOf('.');
            if (!looksLikeColumn(column) || dot < PREFIX.length()) {
                return null;
            }
            String name = column.substring(PREFIX.length(), dot);
            Quantity quantity = Quantity.named(column.substring(dot + 1));
            return quantity == null || !isName(name) ? null : new Key(name, quantity);
        }

        @Override
        public int compareTo(Key other) {
            int byName = systematic.compareTo(other.systematic);
            return byName != 0 ? byName : quantity.compareTo(other.quantity);
        }

        @Override
        public String toString() {
            return PREFIX + systematic + "." + quantity;
        }
    }

    private final List<Key> keys;

    /** Single precision is ample for a correction, and halves what a catalogue of them takes. */
    private final float[] values;

    /** The keys must be in order, and no value may be zero. */
    public Shifts(List<Key> keys, float[] values) {
        this.keys = keys.isEmpty() ? List.of() : shared(keys);
        this.values = values;
    }

    private static List<Key> shared(List<Key> keys) {
        int place = Math.floorMod(keys.hashCode(), RECENT_LISTS.length());
        List<Key> list = RECENT_LISTS.get(place);
        if (!keys.equals(list)) {
            list = keys.stream().map(SHARED_KEYS::intern).toList();
            RECENT_LISTS.set(place, list);
        }
        return list;
    }

    /** Refuses a shift that is too large or not finite, and too many systematics. */
    public static Shifts of(Map<Key, Double> given) throws InvalidDetectionException {
        List<Key> keys = new ArrayList<>();
        float[] values = new float[given.size()];
        for (Map.Entry<Key, Double> shift : new TreeMap<>(given).entrySet()) {
            double value = shift.getValue();
            if (!(Math.abs(value) <= MAX_SIZE)) {
                throw new InvalidDetectionException(
                        Double.isFinite(value) ? Reason.OUT_OF_RANGE : Reason.NOT_FINITE,
                        shift.getKey() + " is " + value + ", outside [-100, 100]");
            }
            if ((float) value != 0) {
                values[keys.size()] = (float) value;
                keys.add(shift.getKey());
            }
        }
        Shifts shifts = keys.isEmpty() ? NONE : new Shifts(keys, Arrays.copyOf(values, keys.size()));
        if (keys.size() > MAX_SYSTEMATICS && shifts.systematics().size() > MAX_SYSTEMATICS) {
            throw new InvalidDetectionException(
                    Reason.TOO_LARGE,
                    tooMany("the object has shifts for", shifts.systematics().size()));
        }
        return shifts;
    }

    public static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    public static boolean looksLikeColumn(String column) {
        return column.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    public static String tooMany(String subject, int systematics) {
        return subject + " " + systematics + " systematics; the limit is " + MAX_SYSTEMATICS;
    }

    public int size() {
        return values.length;
    }

    public boolean isEmpty() {
        return values.length == 0;
    }

    /** The keys are in order of systematic, and then of quantity. */
    public Key key(int index) {
        return keys.get(index);
    }

    public float value(int index) {
        return values[index];
    }

    public List<String> systematics() {
        List<String> names = new ArrayList<>();
        for (Key key : keys) {
            if (names.isEmpty() || !names.get(names.size() - 1).equals(key.systematic)) {
                names.add(key.systematic);
            }
        }
        return names;
    }

    /** A new one, which the caller may change. */
    public Map<Key, Double> asMap() {
        Map<Key, Double> map = new TreeMap<>();
        for (int i = 0; i < values.length; i++) {
            map.put(keys.get(i), (double) values[i]);
        }
        return map;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shifts shifts && keys.equals(shifts.keys) && Arrays.equals(values, shifts.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return asMap().toString();
    }
}
