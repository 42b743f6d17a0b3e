package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Contents;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.external.OtherProbes;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.redshift.RedshiftParameters;
import io.beamsstream.model.systematics.Systematics;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
        @Internal PopulationSettings population,
        @Internal List<Double> splineRedshifts,
        @Internal Systematics systematics,
        @Internal OtherProbes probes,
        @Internal Blinding blinding) {
    public static final int MAX_POPULATIONS = 3;

    private static final int MAX_SPLINE_REDSHIFTS = 50;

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
                PopulationSettings.NONE,
                CosmologyParameters.SPLINE_REDSHIFTS,
                Systematics.NONE,
                OtherProbes.NONE,
                Blinding.NONE);
    }

    @Internal
    public ModelSpec {
        if (populations < 1 || populations > MAX_POPULATIONS) {
            throw new IllegalArgumentException("populations must be from 1 to 3, not " + populations);
        }
        if (probes.any() && cosmology == CosmologyForm.SPLINE) {
            throw new IllegalArgumentException("--bao and --cmb need a cosmology, and the spline has none");
        }
        if (probes.any() && blinding.isOn()) {
            throw new IllegalArgumentException("--bao and --cmb cannot be used while blinded: their results are public,"
                    + " and would give the offset away. Add them after unblinding");
        }
        priors = Map.copyOf(priors);
        splineRedshifts = splineRedshifts.stream().distinct().sorted().toList();
        if (splineRedshifts.size() < 3
                || splineRedshifts.size() > MAX_SPLINE_REDSHIFTS
                || !splineRedshifts.stream().allMatch(z -> z > 0.01 && z <= Cosmology.MAX_REDSHIFT)) {
            throw new IllegalArgumentException("spline-redshifts needs from 3 to " + MAX_SPLINE_REDSHIFTS
                    + " different redshifts, above 0.01 and at most 3");
        }
    }

    @Internal
    public ModelSpec with(ContaminantForm form) {
        return new ModelSpec(
                cosmology,
                form,
                populations,
                totalErrors,
                priors,
                likelihood,
                population,
                splineRedshifts,
                systematics,
                probes,
                blinding);
    }

    /** With the parameters that a catalogue calls for. */
    @Internal
    public ModelSpec among(Contents contents) {
        var found = new PopulationSettings(
                population.subsurveys(),
                population.bandSelection(),
                population.typicalErrors(),
                Set.copyOf(contents.photometricSubsurveys()));
        return new ModelSpec(
                cosmology,
                contaminant,
                populations,
                totalErrors,
                priors,
                likelihood,
                found,
                splineRedshifts,
                systematics.in(contents.systematics()),
                probes,
                blinding);
    }

    /** What a catalogue must have held for this model to have parameters of these names. */
    @Internal
    public Contents contentsOf(Collection<String> parameters) {
        return new Contents(
                Systematics.namedBy(parameters.stream()),
                population.subsurveys().keySet().stream()
                        .filter(name -> parameters.contains(RedshiftParameters.PREFIX + Parameter.plain(name)))
                        .toList());
    }

    public boolean isMixture() {
        return contaminant != ContaminantForm.NONE;
    }
}
