package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.moment.Kurtosis;

/** Weighted samples of a posterior at one moment. Immutable, and so safe to hand to other threads. */
@Internal
public final class PosteriorSamples<T extends FittedObject> {
    /** A Gaussian needs 2. */
    private static final double KURTOSIS_PER_ROUND = 3;

    private static final int MAX_POOLED = 8;

    /** A fit to a spline's exported distances is then off by about a twentieth of its error, through the noise in their covariance. */
    private static final int COSMOLOGICAL_PARAMETERS_PER_ROUND = 4;

    public final PosteriorModel<T> model;
    public final double[][] points;
    public final double[] weights;
    public final double[] logLikelihoods;

    /** By parameter, and filled as they are needed. Samples that differ only in their weights share them. */
    private final Map<Integer, SortedValues> sortedValues;

    private final Map<Integer, SortedValues> sortedCoordinates;

    PosteriorSamples(PosteriorModel<T> model, double[][] points, double[] weights, double[] logLikelihoods) {
        this(model, points, weights, logLikelihoods, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
    }

    private PosteriorSamples(
            PosteriorModel<T> model,
            double[][] points,
            double[] weights,
            double[] logLikelihoods,
            Map<Integer, SortedValues> sortedValues,
            Map<Integer, SortedValues> sortedCoordinates) {
        this.model = model;
        this.sortedValues = sortedValues;
        this.sortedCoordinates = sortedCoordinates;
        this.points = points;
        this.weights = weights;
        this.logLikelihoods = logLikelihoods;
    }

    /** The posterior as it was when the checkpoint was made. */
    public static <T extends FittedObject> PosteriorSamples<T> of(PosteriorModel<T> model, Checkpoint checkpoint) {
        ParticleRows rows = new ParticleRows(checkpoint.particles());
        return new PosteriorSamples<>(model, rows.points, rows.weights(), rows.logLikelihoods);
    }

    /**
     * The variance of a sample's sd goes as its kurtosis less one, so a long-tailed posterior gets further rounds of samples,
     * until its sd is known about as well as a Gaussian's. So does one with many cosmological parameters, for their covariance.
     *
     * @param everyParameter whether the tails of those that are not cosmological count too
     */
    PosteriorSamples<T> pooledWith(Supplier<PosteriorSamples<T>> nextRound, boolean everyParameter) {
        int[] cosmological = withRole(Parameter.Role.COSMOLOGY);
        int[] judged = everyParameter ? IntStream.range(0, points[0].length).toArray() : cosmological;
        List<PosteriorSamples<T>> rounds = new ArrayList<>(List.of(this));
        while (rounds.size() < MAX_POOLED
                && (cosmological.length > COSMOLOGICAL_PARAMETERS_PER_ROUND * rounds.size()
                        || pooling(rounds).greatestKurtosis(judged) - 1 > KURTOSIS_PER_ROUND * rounds.size())) {
            rounds.add(nextRound.get());
        }
        return pooling(rounds);
    }

    PosteriorSamples<T> reweighted(double[] newWeights, double[] newLogLikelihoods) {
        return new PosteriorSamples<>(model, points, newWeights, newLogLikelihoods, sortedValues, sortedCoordinates);
    }

    public JointPrior prior() {
        return model.prior();
    }

    /** The free ones, in the order of the coordinates. */
    public List<Parameter> parameters() {
        return model.prior().free();
    }

    public double value(int parameter, double[] point) {
        return parameters().get(parameter).prior().value(point[parameter]);
    }

    /** Several sets of samples of one posterior, as one. */
    private PosteriorSamples<T> pooling(List<PosteriorSamples<T>> sets) {
        return new PosteriorSamples<>(
                model,
                sets.stream().flatMap(set -> Arrays.stream(set.points)).toArray(double[][]::new),
                sets.stream()
                        .flatMapToDouble(set -> Arrays.stream(set.weights))
                        .map(weight -> weight / sets.size())
                        .toArray(),
                sets.stream()
                        .flatMapToDouble(set -> Arrays.stream(set.logLikelihoods))
                        .toArray());
    }

    /** Over these coordinates, of samples that have equal weights. */
    private double greatestKurtosis(int[] parameters) {
        return IntStream.of(parameters)
                .mapToDouble(parameter -> 3 + new Kurtosis().evaluate(coordinates(parameter)))
                .max()
                .orElse(0);
    }

    /** The furthest that any coordinate's mean lies from another set's, in this set's standard deviations. */
    public double shiftFrom(PosteriorSamples<T> other) {
        return IntStream.range(0, points[0].length)
                .mapToDouble(parameter -> {
                    Marginal own = marginalOfCoordinate(parameter);
                    return Math.abs(own.mean - other.marginalOfCoordinate(parameter).mean) / own.sd;
                })
                .max()
                .orElseThrow();
    }

    private double[] coordinates(int parameter) {
        return Arrays.stream(points).mapToDouble(point -> point[parameter]).toArray();
    }

    public double[] values(int parameter) {
        return Arrays.stream(points)
                .mapToDouble(point -> value(parameter, point))
                .toArray();
    }

    /** Of these parameters' values. */
    public double[][] covariance(int[] parameters) {
        double[][] deviations = new double[parameters.length][];
        double[][] covariance = new double[parameters.length][parameters.length];
        for (int i = 0; i < parameters.length; i++) {
            deviations[i] = values(parameters[i]);
            double mean = marginal(parameters[i]).mean;
            for (int row = 0; row < weights.length; row++) {
                deviations[i][row] = Math.sqrt(weights[row]) * (deviations[i][row] - mean);
            }
            for (int j = 0; j <= i; j++) {
                covariance[i][j] = Whitening.dot(deviations[i], deviations[j], weights.length);
                covariance[j][i] = covariance[i][j];
            }
        }
        return covariance;
    }

    /** The coordinates of the parameters that have this role. */
    public int[] withRole(Parameter.Role role) {
        return IntStream.range(0, parameters().size())
                .filter(i -> parameters().get(i).role() == role)
                .toArray();
    }

    public Marginal marginal(int parameter) {
        return new Marginal(
                sortedValues.computeIfAbsent(parameter, unused -> new SortedValues(values(parameter))), weights);
    }

    public Marginal marginalOfCoordinate(int parameter) {
        return parameters().get(parameter).prior().isInLogs()
                ? new Marginal(
                        sortedCoordinates.computeIfAbsent(
                                parameter, unused -> new SortedValues(coordinates(parameter))),
                        weights)
                : marginal(parameter);
    }

    public List<ModelAtPoint<T>> draws(int count) {
        return Arrays.stream(resampled(count)).map(model::at).toList();
    }

    /** Equally weighted points, taken at even steps through the cumulative weight. */
    public double[][] resampled(int count) {
        double[][] taken = new double[count][];
        int index = 0;
        double reached = weights[0];
        for (int i = 0; i < count; i++) {
            while (reached < (i + 0.5) / count && index < points.length - 1) {
                reached += weights[++index];
            }
            taken[i] = points[index];
        }
        return taken;
    }
}
