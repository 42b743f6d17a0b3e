package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A detection's numeric fields beyond those that the model reads, kept so that cuts can use them. Equality goes by a
 * digest, so that a copy trimmed to save memory still equals the whole.
 */
public final class Extras {
    public static final Extras NONE = new Extras(new String[0], new double[0], 0);

    @Internal
    public static final int MAX_FIELDS = 256;

    @Internal
    public static final int MAX_NAME_LENGTH = 64;

    /** 2^64 over the golden ratio, the usual multiplier for spreading bits. */
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private final String[] names;
    private final double[] values;
    private final long digest;

    @Internal
    public Extras(String[] names, double[] values, long digest) {
        this.names = names;
        this.values = values;
        this.digest = digest;
    }

    public static Extras of(Map<String, Double> fields) {
        if (fields.isEmpty()) {
            return NONE;
        }
        String[] names = new String[fields.size()];
        double[] values = new double[fields.size()];
        long digest = 1;
        int next = 0;
        for (Map.Entry<String, Double> field : new TreeMap<>(fields).entrySet()) {
            names[next] = field.getKey();
            values[next++] = field.getValue();
            digest = mix(mix(digest, field.getKey().hashCode()), Double.doubleToLongBits(field.getValue()));
        }
        return new Extras(names, values, digest);
    }

    /** Equal to the fields that had this digest, and holding none of them. */
    @Internal
    public static Extras ofDigest(long digest) {
        return digest == 0 ? NONE : new Extras(NONE.names, NONE.values, digest);
    }

    @Internal
    public long digest() {
        return digest;
    }

    @Internal
    public int size() {
        return names.length;
    }

    @Internal
    public boolean isEmpty() {
        return names.length == 0;
    }

    double get(String name) {
        String wanted = Field.normalise(name);
        for (int i = 0; i < names.length; i++) {
            if (Field.normalise(names[i]).equals(wanted)) {
                return values[i];
            }
        }
        return Double.NaN;
    }

    @Internal
    public void forEach(ObjDoubleConsumer<String> action) {
        for (int i = 0; i < names.length; i++) {
            action.accept(names[i], values[i]);
        }
    }

    Extras keepOnly(Set<String> wanted) {
        if (isEmpty() || wanted.isEmpty()) {
            return ofDigest(digest);
        }
        String[] kept = wanted.stream().filter(name -> !Double.isNaN(get(name))).toArray(String[]::new);
        return new Extras(kept, Arrays.stream(kept).mapToDouble(this::get).toArray(), digest);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Extras extras && digest == extras.digest;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(digest);
    }

    private static long mix(long digest, long value) {
        long product = (digest ^ value) * MIX;
        return product ^ (product >>> 32);
    }
}
