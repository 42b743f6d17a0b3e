package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SamplingException;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.move.StudentMixture;
import io.beamsstream.sampler.smc.Move;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * A Student-t about the posterior's mode, with the posterior's curvature there, cut to the prior's support. Tempering from it
 * takes a few steps where tempering from the prior would take hundreds. It only proposes: the posterior decides the weights.
 */
@Internal
public final class LaplaceStart implements SmoothPrior {
    /** Measures the share of the Student-t that is in the prior, which the evidence needs, to about 1%. */
    private static final int SUPPORT_DRAWS = 2000;

    /** Steps are short, because the posterior may reach where the Student-t does not, and weights cannot show that. */
    private static final double ESS_FLOOR = 0.75;

    /** Shorter still for a posterior that its mode says little of. */
    private static final double AWKWARD_ESS_FLOOR = 0.9;

    /** In sds. The mean of a distribution with one peak is never over √3 of them from its mode. */
    private static final double FAR = 3;

    private final SmoothPrior prior;
    private final LogLikelihood likelihood;
    private final Ellipsoid shape;
    private final StudentMixture student;
    private final double logShareInPrior;

    public LaplaceStart(
            SmoothPrior prior,
            LogLikelihood likelihood,
            ModeSearch search,
            double[] mode,
            UniformRandomProvider random) {
        this.prior = prior;
        this.likelihood = likelihood;
        shape = search.shapeAt(mode, likelihood);
        student = StudentMixture.single(shape);
        long inside = IntStream.range(0, SUPPORT_DRAWS)
                .filter(unused -> isInPrior(drawAnywhere(random)))
                .count();
        if (inside == 0) {
            throw new SamplingException("no peak of the posterior was found within the prior");
        }
        logShareInPrior = Math.log((double) inside / SUPPORT_DRAWS);
    }

    /** Weighted particles of the posterior. If they leave the mode far behind, as they do the neck of a funnel, they start again from the prior. */
    public SmcSampler temper(
            Move move, int particles, SmcSampler.RefreshListener listener, UniformRandomProvider random) {
        SmcSampler bridge = SmcSampler.fromPrior(this, move, particles, random, listener);
        bridge.setEssFloor(ESS_FLOOR);
        bridge.temper(likelihood.plus(1, LogLikelihood.withGradient(this::priorOverStart)), random);
        double[][] points = bridge.points();
        if (hasLeftTheMode(points)) {
            SmcSampler fromPrior = SmcSampler.fromPrior(prior, move, particles, random, listener);
            fromPrior.setEssFloor(AWKWARD_ESS_FLOOR);
            return fromPrior.temper(likelihood, random);
        }
        double[] ratios = priorOverStart(points, 0, null);
        double[] logLikelihoods = MathArrays.ebeSubtract(bridge.logLikelihoods(), ratios);
        return new SmcSampler(
                prior,
                move,
                points,
                MathArrays.ebeAdd(bridge.weightOffsets(), ratios),
                all -> logLikelihoods,
                listener);
    }

    @Override
    public double[] draw(UniformRandomProvider random) {
        double[] point;
        do {
            point = drawAnywhere(random);
        } while (!isInPrior(point));
        return point;
    }

    @Override
    public double logDensity(double[] point) {
        return isInPrior(point) ? logDensityInPrior(point) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public Bounds bounds() {
        return prior.bounds();
    }

    @Override
    public int[] curved() {
        return prior.curved();
    }

    @Override
    public double[] gradient(double[] point) {
        double[] white = shape.whiten(bounds().toFree(point));
        int freedom = StudentMixture.DEGREES_OF_FREEDOM;
        MathArrays.scaleInPlace(-(freedom + white.length) / (freedom + Vectors.dot(white, white)), white);
        double[] gradient = shape.unwhitenGradient(white);
        bounds().gradientToBox(point, gradient);
        return gradient;
    }

    private boolean hasLeftTheMode(double[][] points) {
        double[][] free = Arrays.stream(points).map(bounds()::toFree).toArray(double[][]::new);
        double[] mean = Vectors.mean(free);
        double[][] covariance = Vectors.covariance(free);
        double[] mode = shape.unwhiten(new double[mean.length]);
        return IntStream.range(0, mean.length)
                .anyMatch(i -> Math.abs(mean[i] - mode[i]) > FAR * Math.max(shape.sd(i), Math.sqrt(covariance[i][i])));
    }

    private double[] priorOverStart(double[][] points, double weight, double @Nullable [][] gradients) {
        double[] ratios = new double[points.length];
        for (int i = 0; i < points.length; i++) {
            ratios[i] = prior.logDensity(points[i]) - logDensityInPrior(points[i]);
            if (gradients != null) {
                double[] slopes = MathArrays.ebeSubtract(prior.gradient(points[i]), gradient(points[i]));
                for (int j = 0; j < slopes.length; j++) {
                    gradients[i][j] += weight * slopes[j];
                }
            }
        }
        return ratios;
    }

    private double logDensityInPrior(double[] point) {
        return student.logDensity(bounds().toFree(point)) - bounds().logJacobian(point) - logShareInPrior;
    }

    private double[] drawAnywhere(UniformRandomProvider random) {
        return bounds().toBox(student.draw(random, ZigguratSampler.NormalizedGaussian.of(random)));
    }

    private boolean isInPrior(double[] point) {
        return prior.logDensity(point) > Double.NEGATIVE_INFINITY;
    }
}
