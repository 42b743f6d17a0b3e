package io.beamsstream.model.settings;

import io.beamsstream.Internal;
import java.util.Locale;

/** The parts of an analysis's document, in its order. */
@Internal
public enum Section {
    LIKELIHOOD,
    POPULATION,
    COSMOLOGY,
    CONTAMINANTS,
    PRIORS,
    DISTANCES,
    SAMPLE,
    BIAS,
    SYSTEMATICS,
    PROBES,
    BLINDING,
    COMPARISONS,
    SAMPLER;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
