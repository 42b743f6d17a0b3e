package io.beamsstream.model;

import io.beamsstream.Internal;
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
        Map<String, ParameterPrior> priors,
        @Internal LikelihoodForm likelihood,
        @Internal PopulationSettings population) {
    public static final int MAX_POPULATIONS = 3;

    /** With the distance likelihood. */
    public ModelSpec(
            CosmologyForm cosmology,
            ContaminantForm contaminant,
            int populations,
            boolean totalErrors,
            Map<String, ParameterPrior> priors) {
        this(
                cosmology,
                contaminant,
                populations,
                totalErrors,
                priors,
                LikelihoodForm.DISTANCE,
                PopulationSettings.NONE);
    }

    @Internal
    public ModelSpec {
        if (populations < 1 || populations > MAX_POPULATIONS) {
            throw new IllegalArgumentException("populations must be from 1 to 3, not " + populations);
        }
        priors = Map.copyOf(priors);
    }

    @Internal
    public ModelSpec with(ContaminantForm form) {
        return new ModelSpec(cosmology, form, populations, totalErrors, priors, likelihood, population);
    }

    public boolean isMixture() {
        return contaminant != ContaminantForm.NONE;
    }
}
