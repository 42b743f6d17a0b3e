package io.beamsstream.catalog.matrix;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The linear map that makes residuals with a given covariance independent and of unit variance, by Cholesky's factorisation.
 * It is our own because Hipparchus's copies the whole square matrix, which at the largest size takes 800 MB a time.
 */
@Internal
public final class Whitening {
    /** Rows that are worked out together, so that each earlier row is fetched once for them all. */
    private static final int PANEL = 4;

    /** A row with less than this share of its variance to itself is, within double precision, made of the others. */
    private static final double LEAST_PIVOT = 1e-11;

    /** L, where L Lᵀ is the matrix. */
    private final double[][] factor;

    private final boolean inverse;

    /** The leading rows that are only there to be marginalised. */
    private final int dropped;

    /**
     * For some of a matrix's rows. To drop rows from an inverse is not to drop them from the covariance, so there they are
     * factorised first: what is then left is the inverse of the covariance of the others.
     *
     * @param added to the diagonal, for each of those rows
     */
    public Whitening(SymmetricMatrix matrix, int[] rows, double[] added) throws TableException {
        inverse = matrix.isInverse();
        BitSet others = new BitSet();
        others.set(0, inverse ? matrix.size() : 0);
        IntStream.of(rows).forEach(others::clear);
        dropped = others.cardinality();
        int[] order = IntStream.concat(others.stream(), IntStream.of(rows)).toArray();
        factor = new double[order.length][];
        for (int i = 0; i < order.length; i++) {
            factor[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                factor[i][j] = matrix.get(order[i], order[j]);
            }
            factor[i][i] += i < dropped ? 0 : added[i - dropped];
        }
        factorise(order);
    }

    public static Whitening of(SymmetricMatrix matrix) throws TableException {
        return new Whitening(matrix, IntStream.range(0, matrix.size()).toArray(), new double[matrix.size()]);
    }

    /** The log of the Gaussian's density at its peak. */
    public double logPeak() {
        double logs = 0;
        for (int i = dropped; i < factor.length; i++) {
            logs += Math.log(factor[i][i]);
        }
        return (inverse ? logs : -logs) - (factor.length - dropped) * Math.log(2 * Math.PI) / 2;
    }

    /** In place. The squared length of each is then its χ². */
    public void apply(double[][] vectors) {
        if (inverse) {
            Arrays.stream(vectors).forEach(this::multiply);
            return;
        }
        for (int from = 0; from < vectors.length; from += PANEL) {
            substitute(Arrays.copyOfRange(vectors, from, Math.min(vectors.length, from + PANEL)), factor.length);
        }
    }

    private void factorise(int[] order) throws TableException {
        for (int from = 0; from < factor.length; from += PANEL) {
            int to = Math.min(factor.length, from + PANEL);
            substitute(Arrays.copyOfRange(factor, from, to), from);
            for (int i = from; i < to; i++) {
                double[] row = factor[i];
                for (int j = from; j < i; j++) {
                    row[j] = (row[j] - dot(row, factor[j], j)) / factor[j][j];
                }
                double pivot = row[i] - dot(row, row, i);
                if (!(pivot > LEAST_PIVOT * row[i] && pivot > 0)) {
                    throw notPositive(order[i] + 1, row[i], pivot);
                }
                row[i] = Math.sqrt(pivot);
            }
        }
    }

    private static TableException notPositive(int row, double variance, double pivot) {
        String cause = variance <= 0
                ? "the diagonal entry of row " + row + " is " + variance
                : pivot < -SymmetricMatrix.ROUNDING * variance
                        ? "row " + row + " is more strongly correlated with the other rows than is possible"
                        : "row " + row + " is, within rounding, a combination of other rows";
        return new TableException("the matrix is not positive definite: " + cause);
    }

    /** Forward substitution through the first rows of the factor. Nearly all of the time goes here. */
    private void substitute(double[][] panel, int end) {
        if (panel.length < PANEL) {
            for (double[] vector : panel) {
                for (int j = 0; j < end; j++) {
                    vector[j] = (vector[j] - dot(vector, factor[j], j)) / factor[j][j];
                }
            }
            return;
        }
        for (int j = 0; j < end; j++) {
            substituteFour(panel[0], panel[1], panel[2], panel[3], factor[j], j);
        }
    }

    private static void substituteFour(double[] a, double[] b, double[] c, double[] d, double[] row, int j) {
        double sumA = 0;
        double sumB = 0;
        double sumC = 0;
        double sumD = 0;
        for (int k = 0; k < j; k++) {
            sumA += a[k] * row[k];
            sumB += b[k] * row[k];
            sumC += c[k] * row[k];
            sumD += d[k] * row[k];
        }
        a[j] = (a[j] - sumA) / row[j];
        b[j] = (b[j] - sumB) / row[j];
        c[j] = (c[j] - sumC) / row[j];
        d[j] = (d[j] - sumD) / row[j];
    }

    /** By the transpose of the factor's trailing block. Each entry is read before any is added to it. */
    private void multiply(double[] vector) {
        for (int i = 0; i < vector.length; i++) {
            double[] row = factor[dropped + i];
            double value = vector[i];
            vector[i] = 0;
            for (int j = 0; j <= i; j++) {
                vector[j] += value * row[dropped + j];
            }
        }
    }

    public static double dot(double[] u, double[] v, int end) {
        double sum = 0;
        for (int k = 0; k < end; k++) {
            sum += u[k] * v[k];
        }
        return sum;
    }
}
