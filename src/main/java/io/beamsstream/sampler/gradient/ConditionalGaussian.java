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

/**
 * A Gaussian for all but the {@link SmoothPrior#curved} coordinates, whose centre is a cubic in those. With none of them it
 * is a plain Gaussian.
 */
final class ConditionalGaussian {
    /** For each point, on terms of order one. It only matters where there are hardly more points than terms. */
    private static final double RIDGE = 1e-6;

    /** The first fit is to the points themselves. Each later one is to where their gradients say that the centre is. */
    private static final int ROUNDS = 3;

    /** Of the residuals about the cubic. */
    final Ellipsoid shape;

    private final int[] curved;
    private final int[] rest;
    private final Bounds bounds;
    private final double[] origin;
    private final double[] scale;

    /** By coordinate, and then by term. */
    private double[][] cubics;

    /** The positions must have gradients. */
    ConditionalGaussian(List<Position> positions, SmoothPrior prior) {
        int[] given = prior.curved();
        curved = given;
        rest = IntStream.range(0, positions.get(0).free().length)
                .filter(i -> IntStream.of(given).noneMatch(j -> j == i))
                .toArray();
        bounds = prior.bounds().of(curved);
        double[][] inBox = each(positions, position -> bounds.toBox(Vectors.pick(position.free(), curved)));
        origin = Vectors.mean(inBox);
        double[][] spread = Vectors.covariance(inBox);
        scale = IntStream.range(0, curved.length)
                .mapToDouble(i -> Math.sqrt(spread[i][i]) + 1e-12)
                .toArray();
        cubics = new double[rest.length][termCount(curved.length)];

        double[][] gradients = each(positions, position -> Vectors.pick(position.gradient(), rest));
        double[][] centres = each(positions, position -> Vectors.pick(position.free(), rest));
        for (int round = 0; curved.length > 0 && round < ROUNDS; round++) {
            regress(each(positions, position -> terms(position.free())), centres);
            if (round + 1 < ROUNDS) {
                Ellipsoid rough = ScoreMatching.fit(each(positions, this::residualOf), gradients);
                double[] middle = rough.unwhiten(new double[rest.length]);
                // A Newton step. The gradient's mean is zero wherever the curved coordinates are, so it adds no bias.
                Arrays.setAll(
                        centres,
                        i -> MathArrays.ebeAdd(
                                Vectors.pick(positions.get(i).free(), rest),
                                MathArrays.ebeSubtract(rough.unwhiten(rough.whitenGradient(gradients[i])), middle)));
            }
        }
        shape = ScoreMatching.fit(each(positions, this::residualOf), gradients);
    }

    /** Of a cubic in this many coordinates. None if there are none, since the shape has a centre of its own. */
    static int termCount(int curved) {
        return curved == 0 ? 0 : (curved + 1) * (curved + 2) * (curved + 3) / 6;
    }

    /** The points that have the curved coordinates of this one. */
    Slice through(double[] free) {
        double[] terms = terms(free);
        double[] centre = new double[rest.length];
        Arrays.setAll(centre, i -> Vectors.dot(cubics[i], terms));
        return new Slice(free, centre);
    }

    /** Its points are given by their residuals about the cubic. */
    final class Slice {
        private final double[] anchor;
        private final double[] centre;

        private Slice(double[] anchor, double[] centre) {
            this.anchor = anchor;
            this.centre = centre;
        }

        double[] residualOf(double[] free) {
            return MathArrays.ebeSubtract(Vectors.pick(free, rest), centre);
        }

        double[] pointAt(double[] residual) {
            double[] free = anchor.clone();
            for (int i = 0; i < rest.length; i++) {
                free[rest[i]] = centre[i] + residual[i];
            }
            return free;
        }

        double[] whiten(double[] free) {
            return shape.whiten(residualOf(free));
        }

        double[] unwhiten(double[] white) {
            return pointAt(shape.unwhiten(white));
        }

        double[] whitenGradient(double[] gradient) {
            return shape.whitenGradient(Vectors.pick(gradient, rest));
        }
    }

    double[] residualOf(Position position) {
        return through(position.free()).residualOf(position.free());
    }

    private void regress(double[][] terms, double[][] targets) {
        RealMatrix design = new Array2DRowRealMatrix(terms, false);
        RealMatrix normal = design.transposeMultiply(design);
        for (int i = 1; i < normal.getRowDimension(); i++) {
            normal.addToEntry(i, i, RIDGE * terms.length);
        }
        cubics = new LUDecomposition(normal, 0)
                .getSolver()
                .solve(design.transposeMultiply(new Array2DRowRealMatrix(targets, false)))
                .transpose()
                .getData();
    }

    /** Every product of three from the curved coordinates and one. The constant is first. */
    private double[] terms(double[] free) {
        double[] terms = new double[termCount(curved.length)];
        double[] inBox = bounds.toBox(Vectors.pick(free, curved));
        double[] factors = new double[curved.length + 1];
        Arrays.setAll(factors, i -> i == 0 ? 1 : (inBox[i - 1] - origin[i - 1]) / scale[i - 1]);
        for (int i = 0, term = 0; term < terms.length; i++) {
            for (int j = i; j < factors.length; j++) {
                for (int k = j; k < factors.length; k++) {
                    terms[term++] = factors[i] * factors[j] * factors[k];
                }
            }
        }
        return terms;
    }

    private static double[][] each(List<Position> positions, Function<Position, double[]> function) {
        return positions.stream().map(function).toArray(double[][]::new);
    }
}
