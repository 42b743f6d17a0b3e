package io.beamsstream.model;

import java.util.Locale;

/** Which cosmological parameters are free. */
public enum CosmologyForm {
    LCDM,
    FLAT_LCDM,
    FLAT_WCDM,
    FLAT_W0WA;

    /** The name used in options and messages. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
