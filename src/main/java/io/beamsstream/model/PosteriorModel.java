package io.beamsstream.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.parameter.Features;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.sampler.gradient.CurvedCoordinates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** What a posterior is made of: a prior, a likelihood over objects, and factors that count once. */
@Internal
public final class PosteriorModel<T extends FittedObject> {
    private final Likelihood<T> likelihood;
    private final List<Factor> factors;
    private final List<ModelPart> parts = new ArrayList<>();
    private final JointPrior prior;
    private final IdentityHashMap<double[], ModelAtPoint<T>> prepared = new IdentityHashMap<>();

    /** The priors are by parameter name, in place of the defaults. */
    public PosteriorModel(Likelihood<T> likelihood, List<Factor> factors, Map<String, ParameterPrior> priors) {
        this.likelihood = likelihood;
        this.factors = List.copyOf(factors);
        parts.add(likelihood);
        parts.addAll(factors);
        prior = new JointPrior(
                parts.stream().flatMap(part -> part.parameters().stream()).toList(), priors, this::allows);
    }

    private PosteriorModel(
            PosteriorModel<T> original, Likelihood<T> likelihood, List<Factor> factors, double[][] points) {
        this.likelihood = likelihood;
        this.factors = factors;
        parts.addAll(original.parts);
        prior = original.prior;
        for (double[] point : points) {
            prepared.computeIfAbsent(point, original::at);
        }
    }

    /** The same model, with {@link #at} worked out once for these very arrays. That is most of what one new object costs. */
    public PosteriorModel<T> preparedFor(double[][] points) {
        return new PosteriorModel<>(this, likelihood, factors, points);
    }

    /** The same prior and points, for a likelihood that reads only some of its parameters. */
    public PosteriorModel<T> with(Likelihood<T> other) {
        return new PosteriorModel<>(this, other, factors, new double[0][]);
    }

    /** The same for the objects in these slots alone. */
    public PosteriorModel<T> over(IntPredicate slots) {
        return new PosteriorModel<>(
                this,
                likelihood,
                factors.stream().map(factor -> factor.over(slots)).toList(),
                new double[0][]);
    }

    /** The same prior and points, for the supernovae alone. */
    public PosteriorModel<T> withoutProbes() {
        return new PosteriorModel<>(
                this,
                likelihood,
                factors.stream().filter(factor -> !factor.isProbe()).toList(),
                new double[0][]);
    }

    /** What one object adds to the log posterior of the others, at each of some points. */
    public interface Terms<T> {
        double[] of(int slot, T object);
    }

    public Terms<T> termsAt(double[][] points) {
        List<ParameterValues> values = Arrays.stream(points).map(prior::values).toList();
        for (Factor factor : factors) {
            IntFunction<double[]> conditionals = factor.conditionals(values);
            if (conditionals != null) {
                return (slot, object) -> conditionals.apply(slot);
            }
        }
        List<ModelAtPoint<T>> models = Arrays.stream(points).map(this::at).toList();
        return (slot, object) -> {
            double[] logs = new double[models.size()];
            Arrays.setAll(logs, k -> models.get(k).fit(object).logLikelihood());
            return logs;
        };
    }

    /** Whether a factor holds the objects, so that they have no terms of their own. */
    public boolean hasCorrelatedObjects() {
        return factors.stream().anyMatch(factor -> factor.conditionals(List.of()) != null);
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

    /** Those of the cosmology, the other probes and sigma_ia. Each call takes a few milliseconds. */
    public CurvedCoordinates curvedCoordinates() {
        List<Factor> probes = factors.stream().filter(Factor::isProbe).toList();
        return Features.of(
                prior,
                probes.stream().flatMap(probe -> probe.parameters().stream()).toList(),
                values -> {
                    double sum = 0;
                    for (Factor probe : probes) {
                        sum += probe.logLikelihood(values);
                    }
                    return sum;
                });
    }

    public void describe(ObjectNode estimate, Consumer<String> warnings) {
        parts.forEach(part -> part.describe(estimate, warnings));
    }

    /** The point must be in the prior's support. */
    public ModelAtPoint<T> at(double[] point) {
        ModelAtPoint<T> known = prepared.isEmpty() ? null : prepared.get(point);
        return known != null ? known : likelihood.at(prior.values(point));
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
