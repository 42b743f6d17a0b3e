package io.beamsstream.model;

import io.beamsstream.Internal;
import java.util.Locale;

/** Which cosmological parameters are free. */
public enum CosmologyForm {
    LCDM,
    FLAT_LCDM,
    FLAT_WCDM,
    FLAT_W0WA,
    /** No cosmology at all: μ is free at a set of redshifts. */
    @Internal
    SPLINE;

    /** The name used in options and messages. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
