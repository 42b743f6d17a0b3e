package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.List;

/** BEAMS on distance moduli: each object is a mixture of a Ia and the contaminants, all Gaussian on the Hubble diagram. */
@Internal
public final class DistanceLikelihood implements Likelihood<Supernova> {
    public static final ColumnLayout<Supernova> LAYOUT = new SupernovaLayout();

    private final ModelSpec spec;
    private final CosmologyParameters cosmology;
    private final ContaminantParameters contaminants;

    public DistanceLikelihood(ModelSpec spec) {
        this.spec = spec;
        cosmology = new CosmologyParameters(spec.cosmology());
        contaminants = new ContaminantParameters(spec);
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>(cosmology.parameters());
        if (!spec.totalErrors()) {
            parameters.add(IaParameters.SIGMA_IA);
        }
        parameters.addAll(contaminants.parameters());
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
        return new DistanceMixture(
                cosmology.at(values).distances(),
                values.of(IaParameters.SIGMA_IA, 0),
                contaminants.oddsScale(values),
                contaminants.at(values));
    }

    @Override
    public boolean isMultimodal() {
        return spec.populations() > 1;
    }
}
