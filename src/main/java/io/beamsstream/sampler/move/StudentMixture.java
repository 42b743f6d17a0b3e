package io.beamsstream.sampler.move;

import io.beamsstream.Internal;
import io.beamsstream.sampler.smc.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.hipparchus.special.Gamma;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/**
 * An independence proposal: a mixture of multivariate Student-t distributions, fitted to particles by
 * expectation-maximisation (Peel and McLachlan 2000). One component suits a nearly Gaussian posterior; several follow a
 * curved or many-peaked one.
 */
@Internal
public final class StudentMixture {
    /** Tails heavy enough that no particle is stranded in them, light enough to be accepted three times in four. */
    private static final int DEGREES_OF_FREEDOM = 10;

    /** A proposal has only to be roughly right. */
    private static final int FITTING_ROUNDS = 6;

    /** A component needs this many points for each dimension, or its covariance is noise. */
    private static final int POINTS_PER_DIMENSION = 6;

    /** However good a Gaussian is where the particles are, so many draws keep its tails from starving. */
    private static final double LEAST_HEAVY_SHARE = 0.04;

    private record Component(double share, Ellipsoid shape, boolean heavy, double logHeight) {
        Component(double share, Ellipsoid shape, boolean heavy) {
            this(
                    share,
                    shape,
                    heavy,
                    Math.log(share) - shape.logVolume() + logStandardHeight(shape.dimension(), heavy));
        }

        double logDensity(double[] point) {
            double squared = shape.distanceSquared(point);
            double power = DEGREES_OF_FREEDOM + shape.dimension();
            return logHeight - (heavy ? power * Math.log(1 + squared / DEGREES_OF_FREEDOM) : squared) / 2;
        }
    }

    private final List<Component> components;

    private StudentMixture(List<Component> components) {
        this.components = components;
    }

    public static StudentMixture single(Ellipsoid shape) {
        return new StudentMixture(List.of(new Component(1, shape, true)));
    }

    /** A Gaussian, and a Student-t of the same shape whose share is the doubt, below 1, that the Gaussian is right. */
    public static StudentMixture nearlyGaussian(Ellipsoid shape, double doubt) {
        double heavyShare = Math.max(LEAST_HEAVY_SHARE, doubt);
        return new StudentMixture(
                List.of(new Component(1 - heavyShare, shape, false), new Component(heavyShare, shape, true)));
    }

    /**
     * Fits up to {@code count} components. The shape of the whole cloud stays in as a safety net. Far points count for more, or the
     * thin end of a curved ridge would get no component: a particle there would never move, and its copies would widen the errors.
     */
    public static StudentMixture fit(double[][] points, Ellipsoid whole, int count, UniformRandomProvider random) {
        Weights emphasis = new Weights(Arrays.stream(points)
                .mapToDouble(point -> Math.log(Math.max(1, whole.distanceSquared(point) / whole.dimension())))
                .toArray());
        double[] weights = emphasis.normalised();
        int[] centres = ArraySampler.shuffle(random, emphasis.resample(points.length, random));
        List<Component> components =
                maximise(points, weights, nearestOf(Arrays.copyOf(centres, count), points, whole), whole);
        for (int round = 1; round < FITTING_ROUNDS; round++) {
            components = maximise(points, weights, responsibilities(points, components), whole);
        }
        return new StudentMixture(components);
    }

    public double[] draw(UniformRandomProvider random, NormalizedGaussianSampler gaussian) {
        double pick = random.nextDouble();
        int chosen = 0;
        while (chosen < components.size() - 1 && pick >= components.get(chosen).share) {
            pick -= components.get(chosen++).share;
        }
        Component component = components.get(chosen);
        if (!component.heavy) {
            return component.shape.draw(1, gaussian);
        }
        // Twice a sum of k unit exponentials is chi-squared with 2k degrees of freedom.
        double product = 1;
        for (int i = 0; i < DEGREES_OF_FREEDOM / 2; i++) {
            product *= 1 - random.nextDouble();
        }
        return component.shape.draw(Math.sqrt(DEGREES_OF_FREEDOM / (-2 * Math.log(product))), gaussian);
    }

    public double logDensity(double[] point) {
        return components.size() == 1
                ? components.get(0).logDensity(point)
                : weigh(point, components).logMean() + Math.log(components.size());
    }

    private static double logStandardHeight(int dimension, boolean heavy) {
        if (!heavy) {
            return -dimension / 2.0 * Math.log(2 * Math.PI);
        }
        return Gamma.logGamma((DEGREES_OF_FREEDOM + dimension) / 2.0)
                - Gamma.logGamma(DEGREES_OF_FREEDOM / 2.0)
                - dimension / 2.0 * Math.log(DEGREES_OF_FREEDOM * Math.PI);
    }

    private static Weights weigh(double[] point, List<Component> components) {
        double[] logDensities = new double[components.size()];
        for (int k = 0; k < logDensities.length; k++) {
            logDensities[k] = components.get(k).logDensity(point);
        }
        return new Weights(logDensities);
    }

    private static double[][] nearestOf(int[] centres, double[][] points, Ellipsoid whole) {
        double[][] membership = new double[centres.length][points.length];
        for (int p = 0; p < points.length; p++) {
            int nearest = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int k = 0; k < centres.length; k++) {
                double distance = whole.distanceSquared(points[p], points[centres[k]]);
                if (distance < least) {
                    least = distance;
                    nearest = k;
                }
            }
            membership[nearest][p] = 1;
        }
        return membership;
    }

    /** The share of each point that belongs to each fitted component. The safety net, which is last, takes none. */
    private static double[][] responsibilities(double[][] points, List<Component> components) {
        List<Component> fitted = components.subList(0, Math.max(1, components.size() - 1));
        double[][] membership = new double[fitted.size()][points.length];
        for (int p = 0; p < points.length; p++) {
            double[] shares = weigh(points[p], fitted).normalised();
            for (int k = 0; k < shares.length; k++) {
                membership[k][p] = shares[k];
            }
        }
        return membership;
    }

    private static List<Component> maximise(
            double[][] points, double[] weights, double[][] membership, Ellipsoid whole) {
        List<Component> components = new ArrayList<>();
        double unclaimed = 1;
        for (double[] members : membership) {
            double[] weighted = MathArrays.ebeMultiply(members, weights);
            double size = StatUtils.sum(weighted);
            if (size * points.length >= POINTS_PER_DIMENSION * whole.dimension()) {
                double share = 0.9 * size;
                components.add(new Component(share, Ellipsoid.around(points, weighted), true));
                unclaimed -= share;
            }
        }
        components.add(new Component(unclaimed, whole, true));
        return components;
    }
}
