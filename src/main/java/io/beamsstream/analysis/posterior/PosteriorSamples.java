package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.Hypothesis;
import io.beamsstream.sampler.LogLikelihood;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.moment.Kurtosis;

/** Weighted samples of a posterior at one moment. Immutable, and so safe to hand to other threads. */
@Internal
public final class PosteriorSamples {
    /** Any change of the data that could matter shows at nearly every particle. */
    private static final int SPOT_CHECKS = 4;

    /** Above the rounding of ten million terms added in another order, and far too small to change a weight. */
    private static final double SAME_LOG_LIKELIHOOD = 1e-4;

    public final BeamsModel model;
    public final double[][] points;
    public final double[] weights;
    public final double[] logLikelihoods;

    PosteriorSamples(BeamsModel model, double[][] points, double[] weights, double[] logLikelihoods) {
        this.model = model;
        this.points = points;
        this.weights = weights;
        this.logLikelihoods = logLikelihoods;
    }

    /** The posterior as it was when the checkpoint was made. */
    public static PosteriorSamples of(BeamsModel model, Checkpoint checkpoint) {
        int dimension = model.names().size();
        List<double[]> rows = checkpoint.particles();
        double[] logWeights = rows.stream()
                .mapToDouble(row -> row[dimension] + row[dimension + 1])
                .toArray();
        double largest = Arrays.stream(logWeights).max().orElse(0);
        double total = Arrays.stream(logWeights)
                .map(logWeight -> Math.exp(logWeight - largest))
                .sum();
        return new PosteriorSamples(
                model,
                rows.stream().map(row -> Arrays.copyOf(row, dimension)).toArray(double[][]::new),
                Arrays.stream(logWeights)
                        .map(logWeight -> Math.exp(logWeight - largest) / total)
                        .toArray(),
                rows.stream().mapToDouble(row -> row[dimension + 1]).toArray());
    }

    /**
     * A likelihood for these very points. It costs no pass over the data if a few of them show that the stored values are
     * still right, as they are after a clean stop.
     */
    LogLikelihood recalledIfStill(LogLikelihood likelihood) {
        int[] checked = IntStream.range(0, SPOT_CHECKS)
                .map(i -> i * points.length / SPOT_CHECKS)
                .toArray();
        double[] now =
                likelihood.at(Arrays.stream(checked).mapToObj(i -> points[i]).toArray(double[][]::new));
        boolean same = IntStream.range(0, SPOT_CHECKS)
                .allMatch(i -> Math.abs(now[i] - logLikelihoods[checked[i]]) < SAME_LOG_LIKELIHOOD);
        return same ? all -> logLikelihoods : likelihood;
    }

    /** Several sets of samples of one posterior, as one. */
    static PosteriorSamples pooling(List<PosteriorSamples> sets) {
        return new PosteriorSamples(
                sets.get(0).model,
                sets.stream().flatMap(set -> Arrays.stream(set.points)).toArray(double[][]::new),
                sets.stream()
                        .flatMapToDouble(set -> Arrays.stream(set.weights))
                        .map(weight -> weight / sets.size())
                        .toArray(),
                sets.stream()
                        .flatMapToDouble(set -> Arrays.stream(set.logLikelihoods))
                        .toArray());
    }

    /** Over the coordinates, of samples that have equal weights. */
    double greatestKurtosis() {
        return IntStream.range(0, points[0].length)
                .mapToDouble(parameter -> 3 + new Kurtosis().evaluate(coordinates(parameter)))
                .max()
                .orElseThrow();
    }

    /** The furthest that any coordinate's mean lies from another set's, in this set's standard deviations. */
    public double shiftFrom(PosteriorSamples other) {
        return IntStream.range(0, points[0].length)
                .mapToDouble(parameter -> {
                    Marginal own = new Marginal(coordinates(parameter), weights);
                    return Math.abs(own.mean - new Marginal(other.coordinates(parameter), other.weights).mean) / own.sd;
                })
                .max()
                .orElseThrow();
    }

    public double[] coordinates(int parameter) {
        return Arrays.stream(points).mapToDouble(point -> point[parameter]).toArray();
    }

    public double[] values(int parameter) {
        return Arrays.stream(coordinates(parameter))
                .map(model.prior(parameter)::value)
                .toArray();
    }

    public Marginal marginal(int parameter) {
        return new Marginal(values(parameter), weights);
    }

    public List<Hypothesis> draws(int count) {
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
