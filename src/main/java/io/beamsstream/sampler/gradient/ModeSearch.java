package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * Newton's method for the posterior's mode in free coordinates, damped as by Levenberg and Marquardt. The Hessian comes from
 * differences of the gradient, which for a hundred parameters cost a twentieth of one pass with 2,048 particles.
 */
@Internal
public final class ModeSearch {
    private static final int PRIOR_DRAWS = 256;
    private static final int MAX_ITERATIONS = 80;

    /** In log density. The mode only centres a proposal. */
    private static final double NEGLIGIBLE_GAIN = 0.01;

    /** All are tried at once: from none, to more than the curvature of ten million objects. */
    private static final double[] DAMPINGS = {0, 1, 4, 16, 64, 256, 1e3, 4e3, 2e4, 1e5, 1e6, 1e7, 1e8, 1e10};

    /** Further starts lie this share of the way to a draw from the prior. Far from the data, Newton's method wanders. */
    private static final double START_SPREAD = 0.3;

    private final SmoothPrior prior;
    private final double[][] draws = new double[PRIOR_DRAWS][];

    /** The prior's sds. */
    final double[] scale;

    public ModeSearch(SmoothPrior prior, UniformRandomProvider random) {
        this.prior = prior;
        Arrays.setAll(draws, unused -> prior.bounds().toFree(prior.draw(random)));
        double[][] covariance = Vectors.covariance(draws);
        scale = IntStream.range(0, covariance.length)
                .mapToDouble(i -> Math.sqrt(covariance[i][i]))
                .toArray();
    }

    /** The highest of the modes that are reached from the prior's centre, and from further starts around it. */
    public double[] highest(LogLikelihood likelihood, int starts) {
        FreeTarget target = target(likelihood);
        double[] centre = Vectors.mean(draws);
        return IntStream.range(0, starts)
                .mapToObj(start -> {
                    double[] near = centre.clone();
                    Arrays.setAll(
                            near, i -> centre[i] + (start == 0 ? 0 : START_SPREAD * (draws[start][i] - centre[i])));
                    Position[] choices = target.values(new double[][] {near, draws[start]});
                    return climb(target, choices[choices[0].isPossible() ? 0 : 1]);
                })
                .max(Comparator.comparingDouble(Position::logDensity))
                .orElseThrow()
                .particle()
                .point();
    }

    /** The mode that is reached from a point in the prior. */
    public double[] near(double[] point, LogLikelihood likelihood) {
        FreeTarget target = target(likelihood);
        return climb(target, target.values(new double[][] {prior.bounds().toFree(point)})[0])
                .particle()
                .point();
    }

    /** In free coordinates, from the posterior's curvature at a mode. */
    public RealMatrix covarianceAt(double[] mode, LogLikelihood likelihood) {
        return expand(target(likelihood), prior.bounds().toFree(mode)).covarianceOfFirst(scale.length);
    }

    private Position climb(FreeTarget target, Position start) {
        Position here = start;
        for (int iteration = 0; iteration < MAX_ITERATIONS && here.isPossible(); iteration++) {
            double[] from = here.free();
            double[][] ends = expand(target, from).steps(DAMPINGS);
            Arrays.setAll(ends, k -> MathArrays.ebeAdd(from, ends[k]));
            Position best = Collections.max(
                    Arrays.asList(target.values(ends)), Comparator.comparingDouble(Position::logDensity));
            if (!(best.logDensity() > here.logDensity() + NEGLIGIBLE_GAIN)) {
                break;
            }
            here = best;
        }
        return here;
    }

    private Expansion expand(FreeTarget target, double[] free) {
        return new Expansion(target, free, IntStream.range(0, scale.length).toArray(), scale);
    }

    private FreeTarget target(LogLikelihood likelihood) {
        return new FreeTarget(new TemperedPosterior(prior, likelihood, null, 0));
    }
}
