package io.beamsstream.model;

import java.util.Map;

/**
 * The choices that make a model.
 *
 * @param populations how many contaminant populations there are, unless the form is none
 * @param totalErrors whether recorded errors already hold intrinsic scatter and redshift error
 * @param priors by parameter name, in place of the defaults
 */
public record ModelSpec(
        CosmologyForm cosmology,
        ContaminantForm contaminant,
        int populations,
        boolean totalErrors,
        Map<String, ParameterPrior> priors) {
    public static final int MAX_POPULATIONS = 3;

    public ModelSpec {
        if (populations < 1 || populations > MAX_POPULATIONS) {
            throw new IllegalArgumentException("populations must be from 1 to 3, not " + populations);
        }
        priors = Map.copyOf(priors);
    }

    public boolean isMixture() {
        return contaminant != ContaminantForm.NONE;
    }
}
