package io.beamsstream.catalog.field;

import io.beamsstream.Internal;

/** The values that survey software writes for "not known". */
@Internal
public final class Sentinels {
    private Sentinels() {}

    public static boolean isSentinel(double value) {
        return value == -9 || value == -99 || value == -888 || value == -999 || value == -9999;
    }

    /** Whether a text field holds one, written as a whole number with or without a decimal point. */
    public static boolean isSentinel(String text) {
        return text.matches("-[1-9]\\d*(\\.0*)?") && isSentinel(Double.parseDouble(text));
    }
}
