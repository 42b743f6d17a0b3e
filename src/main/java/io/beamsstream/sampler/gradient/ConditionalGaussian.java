package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.move.Ellipsoid;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** A Gaussian for all but the {@link CurvedCoordinates}, whose centre is linear in their features. */
final class ConditionalGaussian {
    /** For each point, on terms of order one. Features are nearly collinear, and this keeps the noise out of their slopes. */
    private static final double RIDGE = 1e-6;

    /** The first fit is to the points themselves. Each later one is to where their gradients say that the centre is. */
    private static final int ROUNDS = 3;

    /** Of the residuals about the line. */
    final Ellipsoid shape;

    private final Split split;
    private final double[] origin;

    /** By coordinate, and then by feature. */
    private final double[][] slopes;

    /** @param origin the features at which the centre is the shape's own */
    ConditionalGaussian(Split split, double[] origin, double[][] slopes, Ellipsoid shape) {
        this.split = split;
        this.origin = origin;
        this.slopes = slopes;
        this.shape = shape;
    }

    /** The positions must have gradients. */
    static ConditionalGaussian fit(List<Position> positions, Split split) {
        double[][] features = each(positions, position -> split.featuresOf(position.free()));
        double[][] points = each(positions, position -> split.restOf(position.free()));
        double[][] gradients = each(positions, position -> split.restOf(position.gradient()));
        double[] origin = Vectors.mean(features);
        Arrays.setAll(features, i -> MathArrays.ebeSubtract(features[i], origin));
        double[][] centres = points.clone();
        for (int round = 1; ; round++) {
            double[][] slopes = split.hasCurved() ? regress(features, centres) : new double[split.rest.length][0];
            double[][] residuals = new double[points.length][];
            Arrays.setAll(residuals, i -> MathArrays.ebeSubtract(points[i], Vectors.times(slopes, features[i])));
            Ellipsoid shape = ScoreMatching.fit(residuals, gradients);
            if (round == ROUNDS || !split.hasCurved()) {
                return new ConditionalGaussian(split, origin, slopes, shape);
            }
            // A Newton step. The gradient's mean is zero wherever the curved coordinates are, so it adds no bias.
            Arrays.setAll(
                    centres, i -> MathArrays.ebeAdd(points[i], shape.unwhiten(shape.whitenGradient(gradients[i]))));
        }
    }

    /** The points that have the curved coordinates of this one. */
    Slice through(double[] free) {
        return new Slice(free, Vectors.times(slopes, MathArrays.ebeSubtract(split.featuresOf(free), origin)));
    }

    double[] residualOf(double[] free) {
        return through(free).residualOf(free);
    }

    /** Its points are given by their residuals about the line. */
    final class Slice {
        private final double[] anchor;
        private final double[] centre;

        private Slice(double[] anchor, double[] centre) {
            this.anchor = anchor;
            this.centre = centre;
        }

        double[] residualOf(double[] free) {
            return MathArrays.ebeSubtract(split.restOf(free), centre);
        }

        double[] pointAt(double[] residual) {
            return split.withRest(anchor, MathArrays.ebeAdd(centre, residual));
        }

        double[] whiten(double[] free) {
            return shape.whiten(residualOf(free));
        }

        double[] unwhiten(double[] white) {
            return pointAt(shape.unwhiten(white));
        }

        double[] whitenGradient(double[] gradient) {
            return shape.whitenGradient(split.restOf(gradient));
        }
    }

    /** The features must have a mean of zero. */
    private static double[][] regress(double[][] features, double[][] targets) {
        RealMatrix design = new Array2DRowRealMatrix(features, false);
        RealMatrix normal = design.transposeMultiply(design);
        double largest = IntStream.range(0, normal.getRowDimension())
                .mapToDouble(i -> normal.getEntry(i, i))
                .max()
                .orElseThrow();
        for (int i = 0; i < normal.getRowDimension(); i++) {
            normal.addToEntry(i, i, RIDGE * largest + 1e-18);
        }
        double[] mean = Vectors.mean(targets);
        double[][] deviations = Arrays.stream(targets)
                .map(target -> MathArrays.ebeSubtract(target, mean))
                .toArray(double[][]::new);
        return new LUDecomposition(normal, 0)
                .getSolver()
                .solve(design.transposeMultiply(new Array2DRowRealMatrix(deviations, false)))
                .transpose()
                .getData();
    }

    private static double[][] each(List<Position> positions, Function<Position, double[]> function) {
        return positions.stream().map(function).toArray(double[][]::new);
    }
}
