package io.beamsstream.catalog.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A page's values of one number, which take no memory until a row has one. A gap is NaN. */
final class NumberColumn {
    private double @Nullable [] values;

    double get(int row) {
        return values == null ? Double.NaN : values[row];
    }

    void set(int row, double value) {
        if (values == null && !Double.isNaN(value)) {
            values = new double[DetectionPage.SLOTS];
            Arrays.fill(values, Double.NaN);
        }
        if (values != null) {
            values[row] = value;
        }
    }

    boolean isMade() {
        return values != null;
    }
}
