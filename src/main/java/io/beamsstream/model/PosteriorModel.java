package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a posterior is made of: a prior, a likelihood over objects, and factors that count once. */
@Internal
public final class PosteriorModel<T extends FittedObject> {
    private final Likelihood<T> likelihood;
    private final List<Factor> factors;
    private final List<ModelPart> parts = new ArrayList<>();
    private final JointPrior prior;

    /** The priors are by parameter name, in place of the defaults. */
    public PosteriorModel(Likelihood<T> likelihood, List<Factor> factors, Map<String, ParameterPrior> priors) {
        this.likelihood = likelihood;
        this.factors = List.copyOf(factors);
        parts.add(likelihood);
        parts.addAll(factors);
        prior = new JointPrior(
                parts.stream().flatMap(part -> part.parameters().stream()).toList(), priors, this::allows);
    }

    public JointPrior prior() {
        return prior;
    }

    public Likelihood<T> likelihood() {
        return likelihood;
    }

    public List<Factor> factors() {
        return factors;
    }

    /** Those of every part. */
    public List<String> settings() {
        return parts.stream().flatMap(part -> part.settings().stream()).toList();
    }

    /** The point must be in the prior's support. */
    public ModelAtPoint<T> at(double[] point) {
        return likelihood.at(prior.values(point));
    }

    private boolean allows(ParameterValues values) {
        for (ModelPart part : parts) {
            if (!part.allows(values)) {
                return false;
            }
        }
        return true;
    }
}
