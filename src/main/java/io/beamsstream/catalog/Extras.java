package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A detection's numbers and short texts beyond the fields that the model reads, kept so that cuts can use them. Equality goes by a
 * digest, so that a copy trimmed to save memory still equals the whole.
 */
public final class Extras {
    public static final Extras NONE = new Extras(new String[0], new Object[0]);

    @Internal
    public static final int MAX_NUMBERS = 256;

    @Internal
    public static final int MAX_TEXTS = 32;

    /** Of a name, and of a text. */
    @Internal
    public static final int MAX_LENGTH = 64;

    /** 2^64 over the golden ratio, the usual multiplier for spreading bits. */
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private final String[] names;

    /** NaN for a text. */
    private final double[] numbers;

    /** Null for a number, and null as a whole if all are. */
    private final String @Nullable [] texts;

    private final long digest;
    private final @Nullable String leftOut;

    /** The names must be in order, and each value a Double or a String. */
    @Internal
    public Extras(String[] names, Object[] values) {
        this.names = names;
        numbers = new double[names.length];
        String[] found = null;
        for (int i = 0; i < names.length; i++) {
            numbers[i] = values[i] instanceof Double number ? number : Double.NaN;
            if (values[i] instanceof String text) {
                found = found == null ? new String[names.length] : found;
                found[i] = text;
            }
        }
        texts = found;
        digest = digestOfHeld();
        leftOut = null;
    }

    private Extras(Extras held, long digest, @Nullable String leftOut) {
        names = held.names;
        numbers = held.numbers;
        texts = held.texts;
        this.digest = digest;
        this.leftOut = leftOut;
    }

    public static Extras of(Map<String, Double> fields) {
        return ofAny(fields);
    }

    /** Each value is a Double or a String. */
    @Internal
    public static Extras ofAny(Map<String, ?> fields) {
        if (fields.isEmpty()) {
            return NONE;
        }
        String[] names = fields.keySet().toArray(String[]::new);
        Arrays.sort(names);
        Object[] values = new Object[names.length];
        Arrays.setAll(values, i -> fields.get(names[i]));
        return new Extras(names, values);
    }

    /** These fields, as all that is kept of those that had this digest. */
    @Internal
    public Extras standingFor(long whole) {
        return whole == digest ? this : new Extras(this, whole, leftOut);
    }

    /** The same, with a note that this field of the message was beyond the limits. */
    @Internal
    public Extras leavingOut(String name) {
        return new Extras(this, digest, name);
    }

    /** A field that was beyond the limits, if these were just read and there was one. */
    @Internal
    public @Nullable String leftOut() {
        return leftOut;
    }

    /** Says what the limits are, after a sentence about the objects that went beyond them. */
    @Internal
    public static String explainLimits(String leftOut) {
        return "such as %s. An object keeps %d extra numbers and %d texts, with names and texts of up to %d characters of valid Unicode"
                .formatted(UserText.quote(leftOut), MAX_NUMBERS, MAX_TEXTS, MAX_LENGTH);
    }

    @Internal
    public long digest() {
        return digest;
    }

    /** Whether some of the fields that it stands for are not here. */
    @Internal
    public boolean isTrimmed() {
        return digest != digestOfHeld();
    }

    @Internal
    public boolean hasTexts() {
        return texts != null;
    }

    @Internal
    public int size() {
        return names.length;
    }

    @Internal
    public String name(int index) {
        return names[index];
    }

    /** NaN for a text. */
    @Internal
    public double number(int index) {
        return numbers[index];
    }

    /** Empty for a number. */
    @Internal
    public String text(int index) {
        return texts == null || texts[index] == null ? "" : texts[index];
    }

    /** A new one, in order of name, whose values are Doubles and Strings. */
    @Internal
    public Map<String, Object> asMap() {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < names.length; i++) {
            fields.put(names[i], value(i));
        }
        return fields;
    }

    double get(String name) {
        int index = find(name, false);
        return index < 0 ? Double.NaN : numbers[index];
    }

    String text(String name) {
        int index = find(name, true);
        return index < 0 ? "" : text(index);
    }

    /** Each is kept under the spelling that is asked for, so that no sender can make more names of them. */
    @Internal
    public Extras keepOnly(Set<String> wanted) {
        Map<String, Object> kept = new HashMap<>();
        for (String name : wanted) {
            int number = find(name, false);
            int index = number >= 0 ? number : find(name, true);
            if (index >= 0 && !value(index).equals(Double.NaN)) {
                kept.put(name, value(index));
            }
        }
        return ofAny(kept).standingFor(digest);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Extras extras && digest == extras.digest;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(digest);
    }

    private Object value(int index) {
        return text(index).isEmpty() ? (Object) numbers[index] : text(index);
    }

    private int find(String name, boolean isText) {
        String wanted = names.length == 0 ? "" : Field.normalise(name);
        for (int i = 0; i < names.length; i++) {
            if (text(i).isEmpty() != isText && Field.normalise(names[i]).equals(wanted)) {
                return i;
            }
        }
        return -1;
    }

    /** Snapshots store it. */
    private long digestOfHeld() {
        long held = names.length == 0 ? 0 : 1;
        for (int i = 0; i < names.length; i++) {
            held = mix(mix(held, names[i].hashCode()), Double.doubleToLongBits(numbers[i]));
            String text = text(i);
            for (int at = 0; at < text.length(); at++) {
                held = mix(held, text.charAt(at));
            }
        }
        return held;
    }

    private static long mix(long digest, long value) {
        long product = (digest ^ value) * MIX;
        return product ^ (product >>> 32);
    }
}
