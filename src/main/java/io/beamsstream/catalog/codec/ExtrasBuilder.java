package io.beamsstream.catalog.codec;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects a detection's other fields, reads the lenient fields out of them, and holds the rest to their limits. */
@Internal
public final class ExtrasBuilder {
    /** The text that {@code export} adds to each line, which is about the file and not the object. */
    public static final String EXPORT_MARK = "exportedFrom";

    /** In order of arrival, because the first are the ones that are kept. */
    private final Map<String, Object> values = new LinkedHashMap<>();

    /** The names among them that a lenient field goes by. */
    private final List<String> spellings = new ArrayList<>();

    private final Map<Field, Double> lenient = new EnumMap<>(Field.class);
    private int numbers;
    private @Nullable String leftOut;

    public void add(String name, double value) {
        Field field = Field.byAlias(name);
        boolean isValue = !Sentinels.isSentinel(value) || (field != null && field.isLenient() && field.admits(value));
        if (Double.isFinite(value) && isValue && put(name, value, field)) {
            numbers++;
        }
    }

    public void add(String name, String text) {
        // A reader of messages would refuse a text in place of the shifts.
        if (text.isBlank() || name.equals(EXPORT_MARK) || name.equals(ShiftsJson.FIELD)) {
            return;
        }
        if (!isShort(text)) {
            leftOut = name;
        } else if (!(values.get(name) instanceof Double)) {
            put(name, text, Field.byAlias(name));
        }
    }

    /** Gives a lenient field the value of the column that was chosen for it, if it can take that. */
    public void offer(Field field, double value) {
        if (field.admits(value)) {
            lenient.put(field, value);
        }
    }

    /** Whether so many numbers came that an earlier release may have lost some. */
    boolean isFull() {
        return numbers >= Extras.MAX_NUMBERS;
    }

    /** NaN if it has none. It is known only after {@link #build}. */
    double valueOf(Field field) {
        return lenient.getOrDefault(field, Double.NaN);
    }

    Extras build() {
        Field.LENIENT.forEach(this::take);
        for (Field field : Field.LENIENT) {
            if (field.takesSentinels()) {
                dropSentinels(field);
            }
        }
        int numbersKept = 0;
        int textsKept = 0;
        for (var fields = values.entrySet().iterator(); fields.hasNext(); ) {
            Map.Entry<String, Object> field = fields.next();
            if (field.getValue() instanceof Double
                    ? ++numbersKept > Extras.MAX_NUMBERS
                    : ++textsKept > Extras.MAX_TEXTS) {
                leftOut = field.getKey();
                fields.remove();
            }
        }
        return leftOut == null ? Extras.ofAny(values) : Extras.ofAny(values).leavingOut(leftOut);
    }

    /** An extra field goes only where a cut on its name now finds the same value in the lenient field. */
    private void take(Field field) {
        if (spellings.isEmpty()) {
            return;
        }
        String name = field.toString();
        String best = values.containsKey(name) ? name : null;
        for (String alias : field.aliases()) {
            List<String> found = best == null ? spelling(alias) : List.of();
            best = found.isEmpty() ? best : Collections.min(found);
        }
        if (best != null && values.get(best) instanceof Double value && field.admits(value)) {
            lenient.putIfAbsent(field, value);
            if (best.equals(name) || spelling(name).equals(List.of(best))) {
                values.remove(best, lenient.get(field));
            }
        }
    }

    private List<String> spelling(String alias) {
        List<String> found = new ArrayList<>(spellings);
        found.removeIf(
                name -> !values.containsKey(name) || !Field.normalise(name).equals(Field.normalise(alias)));
        return found;
    }

    /** As an extra field a sentinel is always missing, and as this field it is unless the rest of the group is known. */
    private void dropSentinels(Field field) {
        for (String name : spellings) {
            if (values.get(name) instanceof Double value && Sentinels.isSentinel(value)) {
                values.remove(name);
            }
        }
        if (Sentinels.isSentinel(valueOf(field))
                && Field.LENIENT.stream()
                        .anyMatch(other -> other.group().equals(field.group()) && !lenient.containsKey(other))) {
            lenient.remove(field);
            take(field);
        }
    }

    /** Returns whether the name is kept, and new. */
    private boolean put(String name, Object value, @Nullable Field field) {
        if (!isShort(name)) {
            leftOut = name;
            return false;
        }
        boolean isNew = values.put(name, value) == null;
        if (isNew && field != null && field.isLenient()) {
            spellings.add(name);
        }
        return isNew;
    }

    private static boolean isShort(String text) {
        return text.length() <= Extras.MAX_LENGTH && DetectionBuilder.isWellFormed(text);
    }
}
