package io.beamsstream.analysis.tension;

import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.Factor;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Features;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.sampler.LogLikelihood;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;

/**
 * A model's log likelihood to second order, about the middle of its posterior. The cosmology moves μ(z) along its tangent, which
 * gives Fisher's information however bent the posterior is. Each coordinate is in units of its posterior standard deviation.
 */
final class Linearisation {
    /** Of the central differences. */
    private static final double STEP = 0.01;

    /** A gradient, and the rows of the information for some coordinates. */
    record Expansion(RealVector score, RealMatrix information) {
        Expansion plus(Expansion other) {
            return new Expansion(score.add(other.score), information.add(other.information));
        }
    }

    final int size;
    private final JointPrior prior;
    private final Evaluator evaluator;
    private final double[] centre;
    private final double[] scales;

    /** For each coordinate, how one unit of it moves a point and the features that follow it. */
    private final double[][] moves;

    Linearisation(PosteriorSamples<?> samples, Evaluator evaluator) {
        this.evaluator = evaluator;
        prior = samples.prior();
        size = samples.parameters().size();
        double[] mean = IntStream.range(0, size)
                .mapToDouble(i -> samples.marginalOfCoordinate(i).mean)
                .toArray();
        centre = Double.isFinite(prior.logDensity(mean)) ? mean : samples.resampled(1)[0];
        scales = IntStream.range(0, size)
                .mapToDouble(i -> samples.marginalOfCoordinate(i).sd)
                .toArray();
        int features = Features.ofDistances(prior.values(centre)).length;
        moves = new double[size][size + features];
        for (int i = 0; i < size; i++) {
            if (CosmologyParameters.isOfUniverse(samples.parameters().get(i))) {
                System.arraycopy(
                        slope(i, point -> Features.ofDistances(prior.values(point))), 0, moves[i], size, features);
            } else {
                moves[i][i] = scales[i];
            }
        }
    }

    /** Of the supernovae alone. */
    <T extends FittedObject> Expansion of(FrozenSample<T> sample, int[] rows) {
        double[][] points = new double[2 * rows.length + 1][];
        Arrays.setAll(points, k -> Arrays.copyOf(centre, moves[0].length));
        for (int k = 0; k < 2 * rows.length; k++) {
            points[k] = MathArrays.ebeAdd(points[k], MathArrays.scale(k % 2 == 0 ? STEP : -STEP, moves[rows[k / 2]]));
        }
        double[][] gradients = new double[points.length][moves[0].length];
        likelihoodOf(sample).at(points, 1, gradients);
        RealMatrix along = MatrixUtils.createRealMatrix(moves);
        RealMatrix information = MatrixUtils.createRealMatrix(rows.length, size);
        for (int k = 0; k < rows.length; k++) {
            information.setRow(
                    k,
                    MathArrays.scale(
                            0.5 / STEP, along.operate(MathArrays.ebeSubtract(gradients[2 * k + 1], gradients[2 * k]))));
        }
        return new Expansion(new ArrayRealVector(along.operate(gradients[points.length - 1])), information);
    }

    /** How much the supernovae's log likelihood rises from the middle, for each multiple of a step in some coordinates. */
    <T extends FittedObject> double[] risesAlong(
            FrozenSample<T> sample, int[] coordinates, RealVector step, double[] multiples) {
        RealVector move = MatrixUtils.createRealMatrix(
                        IntStream.of(coordinates).mapToObj(i -> moves[i]).toArray(double[][]::new))
                .preMultiply(step);
        RealVector start = new ArrayRealVector(Arrays.copyOf(centre, move.getDimension()));
        double[] logs = likelihoodOf(sample)
                .at(DoubleStream.concat(DoubleStream.of(multiples), DoubleStream.of(0))
                        .mapToObj(multiple -> start.combine(1, multiple, move).toArray())
                        .toArray(double[][]::new));
        return IntStream.range(0, multiples.length)
                .mapToDouble(k -> logs[k] - logs[multiples.length])
                .toArray();
    }

    private <T extends FittedObject> LogLikelihood likelihoodOf(FrozenSample<T> sample) {
        return evaluator
                .likelihood(sample.model(), sample.objects())
                .plus(1, evaluator.factors(sample.model().withoutProbes()));
    }

    /** Gaussian priors count as data. */
    Expansion ofPriors() {
        RealMatrix information = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            information.setEntry(i, i, -slope(i, prior::gradient)[i] * scales[i]);
        }
        return new Expansion(new ArrayRealVector(MathArrays.ebeMultiply(prior.gradient(centre), scales)), information);
    }

    Expansion ofProbe(Factor probe) {
        Function<double[], double[]> pulls = point -> probe.pulls(prior.values(point));
        RealMatrix slopes = MatrixUtils.createRealMatrix(
                IntStream.range(0, size).mapToObj(i -> slope(i, pulls)).toArray(double[][]::new));
        return new Expansion(
                new ArrayRealVector(slopes.operate(pulls.apply(centre))).mapMultiply(-1),
                slopes.multiply(slopes.transpose()));
    }

    private double[] slope(int coordinate, Function<double[], double[]> function) {
        double[] above = centre.clone();
        double[] below = centre.clone();
        above[coordinate] += STEP * scales[coordinate];
        below[coordinate] -= STEP * scales[coordinate];
        return MathArrays.scale(0.5 / STEP, MathArrays.ebeSubtract(function.apply(above), function.apply(below)));
    }
}
