package io.beamsstream.sampler.gradient;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** The little linear algebra that this package repeats. */
final class Vectors {
    private Vectors() {}

    /** Plain, where the library's own is compensated and ten times slower. */
    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = dot(matrix[i], vector);
        }
        return product;
    }

    static double[] pick(double[] vector, int[] coordinates) {
        double[] picked = new double[coordinates.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = vector[coordinates[i]];
        }
        return picked;
    }

    static double[] mean(double[][] rows) {
        double[] mean = new double[rows[0].length];
        for (double[] row : rows) {
            for (int i = 0; i < mean.length; i++) {
                mean[i] += row[i] / rows.length;
            }
        }
        return mean;
    }

    static double[][] covariance(double[][] rows) {
        double[] mean = mean(rows);
        double[][] covariance = new double[mean.length][mean.length];
        for (double[] row : rows) {
            double[] deviation = MathArrays.ebeSubtract(row, mean);
            for (int i = 0; i < mean.length; i++) {
                double[] sums = covariance[i];
                double share = deviation[i] / rows.length;
                for (int j = 0; j < mean.length; j++) {
                    sums[j] += share * deviation[j];
                }
            }
        }
        return covariance;
    }

    /** With each row and each column multiplied by its entry of the scale. */
    static RealMatrix scaled(double[][] matrix, double[] scale) {
        double[][] scaled = new double[scale.length][scale.length];
        for (int i = 0; i < scale.length; i++) {
            for (int j = 0; j < scale.length; j++) {
                scaled[i][j] = scale[i] * matrix[i][j] * scale[j];
            }
        }
        return new Array2DRowRealMatrix(scaled, false);
    }

    /** Of the symmetric part. The library refuses a matrix that rounding has left asymmetric. */
    static EigenDecompositionSymmetric eigen(RealMatrix matrix) {
        return new EigenDecompositionSymmetric(matrix.add(matrix.transpose()).scalarMultiply(0.5));
    }

    /** The matrix with a function applied to its eigenvalues. */
    static RealMatrix apply(EigenDecompositionSymmetric eigen, DoubleUnaryOperator function) {
        double[] values = Arrays.stream(eigen.getEigenvalues()).map(function).toArray();
        double[][] stretched = eigen.getV().getData();
        Arrays.setAll(stretched, i -> MathArrays.ebeMultiply(stretched[i], values));
        return new Array2DRowRealMatrix(stretched, false).multiplyTransposed(eigen.getV());
    }
}
