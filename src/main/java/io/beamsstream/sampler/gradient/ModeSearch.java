package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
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

    /** In units of the prior's precision, which a direction that the data leave alone still has, near enough. */
    private static final double LEAST_CURVATURE = 0.3;

    /** All are tried at once: from none, to more than the curvature of ten million objects. */
    private static final double[] DAMPINGS = {0, 1, 4, 16, 64, 256, 1e3, 4e3, 2e4, 1e5, 1e6, 1e7, 1e8, 1e10};

    /** In the prior's sds: well within the posterior of ten million objects, and well above the gradient's rounding. */
    private static final double DIFFERENCE = 1e-6;

    /** Further starts lie this share of the way to a draw from the prior. Far from the data, Newton's method wanders. */
    private static final double START_SPREAD = 0.3;

    /** In sds at the mode. With DES's supernovae in flat wCDM, a twentieth of the posterior lies beyond six of them. */
    private static final double RIDGE_REACH = 8;

    private final SmoothPrior prior;
    private final double[][] draws = new double[PRIOR_DRAWS][];
    private final double[] scale;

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
                    Position[] choices = target.gradients(new double[][] {near, draws[start]});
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
        return climb(target, withGradient(target, prior.bounds().toFree(point)))
                .particle()
                .point();
    }

    /**
     * The Gaussian in free coordinates that has the posterior's curvature at a mode, but for the curved coordinates. A bent ridge
     * runs far beyond what its curvature shows, so each of those is independent, and much wider.
     */
    Ellipsoid shapeAt(double[] mode, LogLikelihood likelihood) {
        RealMatrix covariance = scaledCovariance(mode, likelihood);
        for (int i : prior.curved()) {
            double variance = Math.min(1, RIDGE_REACH * RIDGE_REACH * covariance.getEntry(i, i));
            covariance.setRow(i, new double[scale.length]);
            covariance.setColumn(i, new double[scale.length]);
            covariance.setEntry(i, i, variance);
        }
        return Ellipsoid.of(
                prior.bounds().toFree(mode),
                Vectors.scaled(covariance.getData(), scale).getData());
    }

    /** In free coordinates, from the posterior's curvature at a mode. */
    public RealMatrix covarianceAt(double[] mode, LogLikelihood likelihood) {
        return Vectors.scaled(scaledCovariance(mode, likelihood).getData(), scale);
    }

    private RealMatrix scaledCovariance(double[] mode, LogLikelihood likelihood) {
        FreeTarget target = target(likelihood);
        return Vectors.apply(
                curvature(target, withGradient(target, prior.bounds().toFree(mode))), value -> 1 / positive(value));
    }

    private Position climb(FreeTarget target, Position start) {
        Position here = start;
        for (int iteration = 0; iteration < MAX_ITERATIONS && here.isPossible(); iteration++) {
            Position best = Collections.max(
                    Arrays.asList(target.values(steps(target, here))),
                    Comparator.comparingDouble(Position::logDensity));
            if (!(best.logDensity() > here.logDensity() + NEGLIGIBLE_GAIN)) {
                break;
            }
            here = withGradient(target, best.free());
        }
        return here;
    }

    private double[][] steps(FreeTarget target, Position here) {
        EigenDecompositionSymmetric curvature = curvature(target, here);
        double[] slopes = curvature.getVT().operate(MathArrays.ebeMultiply(here.gradient(), scale));
        double[][] ends = new double[DAMPINGS.length][];
        for (int k = 0; k < ends.length; k++) {
            double[] along = new double[scale.length];
            for (int i = 0; i < along.length; i++) {
                along[i] = slopes[i] / (positive(curvature.getEigenvalue(i)) + DAMPINGS[k]);
            }
            ends[k] = MathArrays.ebeAdd(
                    here.free(), MathArrays.ebeMultiply(curvature.getV().operate(along), scale));
        }
        return ends;
    }

    /** Minus the Hessian, in units of the prior's sds. A step that leaves the prior says nothing, and counts as flat. */
    private EigenDecompositionSymmetric curvature(FreeTarget target, Position here) {
        double[][] nudged = new double[scale.length][];
        for (int i = 0; i < scale.length; i++) {
            nudged[i] = here.free().clone();
            nudged[i][i] += DIFFERENCE * scale[i];
        }
        Position[] there = target.gradients(nudged);
        double[][] curvature = new double[scale.length][scale.length];
        for (int i = 0; i < scale.length; i++) {
            for (int j = 0; j < scale.length && there[i].hasGradient(); j++) {
                curvature[i][j] = (here.gradient()[j] - there[i].gradient()[j]) * scale[j] / DIFFERENCE;
            }
        }
        return Vectors.eigen(new Array2DRowRealMatrix(curvature, false));
    }

    /** Taking the size of a negative curvature leads away from a saddle (Dauphin et al. 2014). */
    private static double positive(double curvature) {
        return Math.max(Math.abs(curvature), LEAST_CURVATURE);
    }

    private FreeTarget target(LogLikelihood likelihood) {
        return new FreeTarget(new TemperedPosterior(prior, likelihood, null, 0));
    }

    private static Position withGradient(FreeTarget target, double[] free) {
        return target.gradients(new double[][] {free})[0];
    }
}
