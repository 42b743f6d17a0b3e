package io.beamsstream.model;

import io.beamsstream.Internal;
import java.util.Locale;

/** What an object is to the fit. */
@Internal
public enum LikelihoodForm {
    /** A distance modulus, which must already be free of selection bias. */
    DISTANCE,
    /** A light-curve fit, from populations that are seen through dust and a survey's selection. */
    POPULATION;

    /** The name used in options and messages. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
