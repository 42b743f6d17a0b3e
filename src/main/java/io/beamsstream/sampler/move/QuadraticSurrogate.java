package io.beamsstream.sampler.move;

import java.util.Arrays;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian fitted to the log densities that particles already carry, by least squares. Those have no sampling noise, so
 * it is far closer to a nearly Gaussian posterior than the particles' own mean and covariance are.
 *
 * @param misfit the standard deviation of the log density about the quadratic
 */
record QuadraticSurrogate(Ellipsoid shape, double misfit) {
    /** With fewer distinct points for each coefficient, the misfit says little of other points. */
    private static final double POINTS_PER_TERM = 1.5;

    /** More would cost time, and improve nothing. */
    private static final int MOST_POINTS_PER_TERM = 5;

    /** A posterior that departs further from a quadratic has tails that a Gaussian would starve. */
    private static final double TOLERATED_MISFIT = 0.25;

    /** Of the log volume, and of the centre in standard deviations. */
    private static final double TOLERATED_DIFFERENCE = 1;

    /** Null if the points are too few, or the quadratic has no peak. Copies of a point must be next to each other. */
    static @Nullable QuadraticSurrogate fit(double[][] points, double[] logDensities, Ellipsoid cloud) {
        int terms = (cloud.dimension() + 1) * (cloud.dimension() + 2) / 2;
        double[][] moments = new double[terms + 1][terms + 1];
        int stride = Math.max(1, points.length / (MOST_POINTS_PER_TERM * terms));
        int used = 0;
        for (int p = 0; p < points.length; p += stride) {
            if (p == 0 || !Arrays.equals(points[p], points[p - stride])) {
                addProducts(moments, row(cloud.whiten(points[p]), logDensities[p] - logDensities[0], terms));
                used++;
            }
        }
        if (used < POINTS_PER_TERM * terms) {
            return null;
        }
        try {
            double[] coefficients = solver(moments, terms)
                    .solve(new ArrayRealVector(moments[terms], 0, terms))
                    .toArray();
            double squares = moments[terms][terms];
            for (int i = 0; i < terms; i++) {
                squares -= coefficients[i] * moments[terms][i];
            }
            return new QuadraticSurrogate(peak(coefficients, cloud), Math.sqrt(Math.max(0, squares) / (used - terms)));
        } catch (MathIllegalArgumentException notPositiveDefinite) {
            return null;
        }
    }

    /** A prior's edge can leave the particles on the flank of a Gaussian that fits them well, and lies almost all beyond it. */
    boolean canStandFor(Ellipsoid cloud) {
        return misfit < TOLERATED_MISFIT
                && Math.abs(shape.logVolume() - cloud.logVolume()) < TOLERATED_DIFFERENCE
                && cloud.distanceTo(shape) < TOLERATED_DIFFERENCE;
    }

    /** The coordinates, their products in pairs, a one, and the value to be fitted. */
    private static double[] row(double[] white, double value, int terms) {
        double[] row = Arrays.copyOf(white, terms + 1);
        int next = white.length;
        for (int i = 0; i < white.length; i++) {
            for (int j = 0; j <= i; j++) {
                row[next++] = white[i] * white[j];
            }
        }
        row[terms - 1] = 1;
        row[terms] = value;
        return row;
    }

    private static void addProducts(double[][] moments, double[] row) {
        for (int i = 0; i < row.length; i++) {
            double[] sums = moments[i];
            double factor = row[i];
            for (int j = 0; j <= i; j++) {
                sums[j] += factor * row[j];
            }
        }
    }

    private static Ellipsoid peak(double[] coefficients, Ellipsoid cloud) {
        int dimension = cloud.dimension();
        double[][] precision = new double[dimension][dimension];
        int next = dimension;
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                precision[i][j] = (i == j ? -2 : -1) * coefficients[next++];
            }
        }
        DecompositionSolver solver = solver(precision, dimension);
        return cloud.unwhiten(
                solver.solve(new ArrayRealVector(coefficients, 0, dimension)).toArray(),
                solver.getInverse().getData());
    }

    /** For the top left corner of a symmetric matrix, of which the lower triangle is given. */
    private static DecompositionSolver solver(double[][] lower, int size) {
        double[][] full = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                full[i][j] = lower[i][j];
                full[j][i] = lower[i][j];
            }
        }
        return new CholeskyDecomposition(new Array2DRowRealMatrix(full, false)).getSolver();
    }
}
