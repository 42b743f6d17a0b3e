package io.beamsstream.cli.output;

import java.math.BigDecimal;

/** Numbers as simulated tables give them, many times faster than by a format string. NaN is an empty cell. */
final class Cells {
    private Cells() {}

    static String decimal(double value, int places) {
        return Double.isNaN(value)
                ? ""
                : BigDecimal.valueOf(Math.round(value * Math.pow(10, places)), places)
                        .toPlainString();
    }

    /** To about seven digits, whatever its size. */
    static String significant(double value) {
        return Float.toString((float) value);
    }
}
