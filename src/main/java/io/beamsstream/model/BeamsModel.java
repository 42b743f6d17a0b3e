package io.beamsstream.model;

import io.beamsstream.model.distance.DistanceLikelihood;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.sampler.Prior;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The distance likelihood's parameters and their joint prior.
 *
 * @deprecated it knows one likelihood and no other probe; {@code Inference} fits any analysis
 */
@Deprecated
public final class BeamsModel implements Prior {
    final PosteriorModel<Supernova> model;

    private final ModelSpec spec;
    private final DistanceLikelihood likelihood;

    /** Priors on parameters that this model lacks are ignored, so that one set can serve several models. */
    public BeamsModel(ModelSpec spec) {
        this.spec = spec;
        likelihood = new DistanceLikelihood(spec.settings());
        model = new PosteriorModel<>(likelihood, List.of(), spec.priors());
    }

    public ModelSpec spec() {
        return spec;
    }

    /** The free parameters, in the order of a point's coordinates. */
    public List<String> names() {
        return model.prior().free().stream().map(Parameter::name).toList();
    }

    /** The prior of every parameter, fixed ones included. */
    public Map<String, ParameterPrior> priors() {
        return model.prior().priors();
    }

    /** The prior of the free parameter with this index. */
    public ParameterPrior prior(int index) {
        return model.prior().free().get(index).prior();
    }

    /** The universe and populations that a point in the prior's support stands for. */
    public Hypothesis at(double[] point) {
        return new Hypothesis(likelihood.at(model.prior().values(point)));
    }

    @Override
    public double[] draw(UniformRandomProvider random) {
        return model.prior().draw(random);
    }

    @Override
    public double logDensity(double[] point) {
        return model.prior().logDensity(point);
    }
}
