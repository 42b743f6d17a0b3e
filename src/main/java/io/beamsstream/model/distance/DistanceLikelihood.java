package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.model.settings.Settings;
import java.util.ArrayList;
import java.util.List;

/** BEAMS on distance moduli: each object is a mixture of a Ia and the contaminants, all Gaussian on the Hubble diagram. */
@Internal
public final class DistanceLikelihood implements Likelihood<Supernova> {
    public static final ColumnLayout<Supernova> LAYOUT = new SupernovaLayout();

    final CosmologyParameters cosmology;
    final ContaminantParameters contaminants;

    private final Settings settings;

    public DistanceLikelihood(Settings settings) {
        this(settings, new CosmologyParameters(settings));
    }

    DistanceLikelihood(Settings settings, CosmologyParameters cosmology) {
        this.settings = settings;
        this.cosmology = cosmology;
        contaminants = new ContaminantParameters(settings);
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>(cosmology.parameters());
        if (!settings.get(DistanceForm.TOTAL_ERRORS)) {
            parameters.add(IaParameters.SIGMA_IA);
        }
        parameters.addAll(contaminants.parameters());
        parameters.addAll(cosmology.amplitudes());
        return parameters;
    }

    @Override
    public boolean allows(ParameterValues values) {
        return contaminants.allows(values) && cosmology.at(values).isPhysical();
    }

    @Override
    public Supernova objectOf(String survey, Measurement measurement, Supernova distance) {
        return distance;
    }

    @Override
    public ColumnLayout<Supernova> layout() {
        return LAYOUT;
    }

    @Override
    public DistanceMixture at(ParameterValues values) {
        return new DistanceMixture(this, values);
    }

    @Override
    public boolean isMultimodal() {
        return settings.get(ContaminantParameters.POPULATIONS) > 1;
    }

    /** Its points always have one, but the few parameters of a cosmology are sampled sooner without it. */
    @Override
    public boolean hasGradient() {
        return cosmology.isSpline();
    }
}
