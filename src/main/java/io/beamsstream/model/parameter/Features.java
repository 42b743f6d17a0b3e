package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.sampler.gradient.CurvedCoordinates;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * What a likelihood sees of the cosmology and of sigma_ia: the coefficients of μ(z), and the grey variance. It is nearly Gaussian
 * in those, however bent or cut off the posterior of the parameters is. Each feature is a parameter that no model lists, and
 * that is zero unless a point has extra entries for them.
 */
@Internal
public final class Features implements CurvedCoordinates {
    /** Added to the square of sigma_ia. */
    public static final Parameter VARIANCE = hidden("variance");

    static final List<CurveTerm> SERIES = IntStream.range(0, DistanceCurve.SMOOTH_TERMS)
            .mapToObj(order -> {
                double[] series = new double[order + 1];
                series[order] = 1;
                return new CurveTerm(hidden("order " + order), DistanceCurve.ofSeries(series));
            })
            .toList();

    static final List<Parameter> ALL = Stream.concat(
                    Stream.of(VARIANCE), SERIES.stream().map(CurveTerm::amplitude))
            .toList();

    private final JointPrior prior;
    private final int[] indices;
    private final ToDoubleFunction<ParameterValues> probes;

    private Features(JointPrior whole, Set<String> curved, ToDoubleFunction<ParameterValues> probes) {
        this.probes = probes;
        prior = whole.marginal(curved);
        indices = prior.free().stream()
                .mapToInt(each -> whole.coordinateOf(each.name()))
                .toArray();
    }

    /**
     * The coordinates in which the surrogate is fitted.
     *
     * @param ofProbes the parameters of those terms that read the cosmology itself, and not through μ(z)
     * @param probes their log likelihood
     */
    public static CurvedCoordinates of(
            JointPrior prior, List<Parameter> ofProbes, ToDoubleFunction<ParameterValues> probes) {
        Set<String> curved = Stream.of(CosmologyParameters.ALL, List.of(IaParameters.SIGMA_IA), ofProbes)
                .flatMap(List::stream)
                .map(Parameter::name)
                .filter(name -> prior.coordinateOf(name) >= 0)
                .collect(Collectors.toSet());
        return curved.isEmpty() || curved.size() == prior.free().size() ? NONE : new Features(prior, curved, probes);
    }

    @Override
    public int[] indices() {
        return indices.clone();
    }

    @Override
    public double[] features(double[] curved) {
        ParameterValues values = prior.values(curved);
        double[] features = ofDistances(values);
        features[0] = IaParameters.variance(values);
        return features;
    }

    /** The features that the universe gives, with zero for the variance. */
    public static double[] ofDistances(ParameterValues values) {
        double[] features = new double[ALL.size()];
        if (values.has(CosmologyParameters.H0)) {
            double[] series = DistanceCurve.smoothSeries(CosmologyParameters.universe(values));
            System.arraycopy(series, 0, features, 1, series.length);
        }
        return features;
    }

    @Override
    public double logFactor(double[] curved) {
        return probes.applyAsDouble(prior.values(curved));
    }

    @Override
    public double[] draw(UniformRandomProvider random) {
        return prior.draw(random);
    }

    @Override
    public double logDensity(double[] curved) {
        return prior.logDensity(curved);
    }

    private static Parameter hidden(String name) {
        return new Parameter(
                "feature " + name, Parameter.Role.NUISANCE, Label.of(name, name), ParameterPrior.fixed(0), 0, 0);
    }
}
