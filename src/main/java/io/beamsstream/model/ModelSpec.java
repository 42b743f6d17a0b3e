package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.settings.Settings;
import java.util.Map;

/**
 * The first choices that a model had, under the distance likelihood.
 *
 * @param populations how many contaminant populations there are, unless the form is none
 * @param totalErrors whether recorded errors already hold intrinsic scatter and redshift error
 * @param priors by parameter name, in place of the defaults
 * @deprecated {@code AnalysisSpec.of} takes every option
 */
@Deprecated
public record ModelSpec(
        CosmologyForm cosmology,
        ContaminantForm contaminant,
        int populations,
        boolean totalErrors,
        Map<String, ParameterPrior> priors) {
    public static final int MAX_POPULATIONS = ContaminantParameters.MAX_POPULATIONS;

    public ModelSpec {
        populations = ContaminantParameters.POPULATIONS.checked(populations);
        priors = Map.copyOf(priors);
    }

    @Internal
    public static ModelSpec of(Settings settings) {
        return new ModelSpec(
                settings.get(CosmologyParameters.FORM),
                settings.get(ContaminantParameters.FORM),
                settings.get(ContaminantParameters.POPULATIONS),
                settings.get(DistanceForm.TOTAL_ERRORS),
                settings.get(JointPrior.PRIORS));
    }

    @Internal
    public Settings settings() {
        return Settings.DEFAULTS
                .with(CosmologyParameters.FORM, cosmology)
                .with(ContaminantParameters.FORM, contaminant)
                .with(ContaminantParameters.POPULATIONS, populations)
                .with(DistanceForm.TOTAL_ERRORS, totalErrors)
                .with(JointPrior.PRIORS, priors);
    }

    public boolean isMixture() {
        return contaminant != ContaminantForm.NONE;
    }
}
