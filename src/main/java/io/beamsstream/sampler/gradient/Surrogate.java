package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.move.StudentMixture;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * A posterior whose log likelihood is expanded to second order: in the features of its {@link CurvedCoordinates}, and in the
 * other free coordinates. Those others then integrate out, and leave a ridge of a few dimensions that costs no pass over the data.
 */
final class Surrogate {
    /** Of opposite draws. Skewness moves a posterior's mean off its mode, and their mean gradient shows by how much. */
    private static final int PAIRS = 32;

    private final Split split;
    private final double[] origin;
    private final ConditionalGaussian gaussian;
    private final StudentMixture residuals;

    /** Of the log likelihood in the features, once the other coordinates are integrated out. */
    private final double[] slope;

    private final double[][] curvature;

    /** Expands about the mean of some positions, which on a bent ridge is nearer to them in features than in coordinates. */
    Surrogate(FreeTarget target, Split split, double[] priorScale, Position[] around, UniformRandomProvider random) {
        this.split = split;
        origin = meanOf(around, split::featuresOf);
        int count = split.rest.length;
        int dimension = priorScale.length;
        double[] anchor = DoubleStream.concat(
                        Arrays.stream(around[0].free()),
                        Arrays.stream(MathArrays.ebeSubtract(origin, split.featuresOf(around[0].free()))))
                .toArray();
        int[] expanded = IntStream.concat(IntStream.of(split.rest), IntStream.range(dimension, anchor.length))
                .toArray();
        // Features are of order one.
        double[] scale = Arrays.copyOf(priorScale, anchor.length);
        Arrays.fill(scale, dimension, scale.length, 1);
        double[] mean = meanOf(around, split::restOf);
        Expansion expansion = new Expansion(target, split.withRest(anchor, mean), expanded, scale);

        RealMatrix covariance = expansion.covarianceOfFirst(count);
        double[] peak = MathArrays.ebeAdd(mean, covariance.operate(Arrays.copyOf(expansion.gradient, count)));
        double[] gradient =
                Vectors.pick(meanGradient(target, anchor, Ellipsoid.of(peak, covariance.getData()), random), expanded);
        double[] ofRest = Arrays.copyOf(gradient, count);
        double[][] slopes = new double[count][0];
        if (split.hasCurved()) {
            int last = gradient.length - 1;
            RealMatrix across = expansion.curvature.getSubMatrix(0, count - 1, count, last);
            RealMatrix response = covariance.multiply(across).scalarMultiply(-1);
            slopes = response.getData();
            slope = MathArrays.ebeAdd(Arrays.copyOfRange(gradient, count, last + 1), response.preMultiply(ofRest));
            RealMatrix left =
                    expansion.curvature.getSubMatrix(count, last, count, last).add(across.transposeMultiply(response));
            curvature = Vectors.apply(Vectors.eigen(left), Math::abs).getData();
        } else {
            slope = new double[0];
            curvature = new double[0][];
        }
        Ellipsoid shape = Ellipsoid.of(MathArrays.ebeAdd(peak, covariance.operate(ofRest)), covariance.getData());
        gaussian = new ConditionalGaussian(split, origin, slopes, shape);
        residuals = StudentMixture.nearlyGaussian(shape, 0);
    }

    /** With the prior of the curved coordinates, it is their posterior. */
    double logLikelihoodOfRidge(double[] curved) {
        double[] change = MathArrays.ebeSubtract(split.curved.features(curved), origin);
        return split.curved.logFactor(curved)
                + Vectors.dot(slope, change)
                - Vectors.dot(change, Vectors.times(curvature, change)) / 2;
    }

    /** A free point: these curved coordinates, and a draw of the others. */
    double[] complete(double[] curved, UniformRandomProvider random, NormalizedGaussianSampler normal) {
        return gaussian.through(split.freeAt(curved)).pointAt(residuals.draw(random, normal));
    }

    /** The log of the true density over this one, which integrates to the evidence of the ridge. */
    double logWeight(Position position) {
        if (!position.isPossible()) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] curved = split.curvedOf(position.free());
        return position.logDensity()
                - split.curved.logDensity(curved)
                - split.bounds.logJacobian(curved)
                - logLikelihoodOfRidge(curved)
                - residuals.logDensity(gaussian.residualOf(position.free()));
    }

    /** A pair counts only if both of its draws are in the prior. */
    private double[] meanGradient(FreeTarget target, double[] anchor, Ellipsoid shape, UniformRandomProvider random) {
        NormalizedGaussianSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[][] draws = new double[2 * PAIRS][];
        for (int i = 0; i < draws.length; i += 2) {
            double[] white = normal.samples(shape.dimension()).toArray();
            draws[i] = split.withRest(anchor, shape.unwhiten(white));
            draws[i + 1] = split.withRest(anchor, shape.unwhiten(MathArrays.scale(-1, white)));
        }
        Position[] reached = target.gradients(draws);
        double[][] gradients = IntStream.range(0, reached.length)
                .filter(i -> reached[i].hasGradient() && reached[i ^ 1].hasGradient())
                .mapToObj(i -> reached[i].gradient())
                .toArray(double[][]::new);
        return gradients.length == 0 ? new double[anchor.length] : Vectors.mean(gradients);
    }

    private static double[] meanOf(Position[] positions, UnaryOperator<double[]> part) {
        return Vectors.mean(
                Arrays.stream(positions).map(Position::free).map(part).toArray(double[][]::new));
    }
}
