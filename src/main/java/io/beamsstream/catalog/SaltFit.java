package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;

/** A SALT2 or SALT3 light-curve fit, with its covariance in x0 as tables give it. */
public record SaltFit(
        double x0,
        double x0Err,
        double x1,
        double x1Err,
        double c,
        double cErr,
        double covX1C,
        double covX1X0,
        double covCX0) {
    /** The peak B magnitude at x0 = 1. */
    private static final double ZERO_POINT = 10.635;

    @Internal
    public static final double ABSOLUTE_MAGNITUDE = -19.36;

    /** A fit whose error in mB is above a million is no fit, and its variance could overflow. */
    @Internal
    public static final double MAX_RELATIVE_X0_ERROR = 1e6;

    @Internal
    public static SaltFit of(ToDoubleFunction<Field> values) {
        return new SaltFit(
                values.applyAsDouble(Field.X0),
                values.applyAsDouble(Field.X0_ERR),
                values.applyAsDouble(Field.X1),
                values.applyAsDouble(Field.X1_ERR),
                values.applyAsDouble(Field.C),
                values.applyAsDouble(Field.C_ERR),
                values.applyAsDouble(Field.COV_X1_C),
                values.applyAsDouble(Field.COV_X1_X0),
                values.applyAsDouble(Field.COV_C_X0));
    }

    @Internal
    public static double x0Of(double mB) {
        return Math.pow(10, 0.4 * (ZERO_POINT - mB));
    }

    @Internal
    public static double magnitudeOf(double x0) {
        return ZERO_POINT - 2.5 * Math.log10(x0);
    }

    /** The peak B magnitude. */
    public double mB() {
        return magnitudeOf(x0);
    }

    public double mBErr() {
        return 2.5 / Math.log(10) * x0Err / x0;
    }

    /** The distance modulus by Tripp's formula (1998). */
    public double modulus(double alpha, double beta) {
        return mB() + alpha * x1 - beta * c - ABSOLUTE_MAGNITUDE;
    }

    /** The variance of the modulus, with any negative eigenvalue of the covariance clipped to zero. */
    public double variance(double alpha, double beta) {
        double[] gradient = {1, alpha, -beta};
        var covariance = new Array2DRowRealMatrix(covariance(), false);
        if (!needsRepair()) {
            return dot(gradient, covariance.operate(gradient));
        }
        var eigen = new EigenDecompositionSymmetric(covariance);
        double variance = 0;
        for (int i = 0; i < gradient.length; i++) {
            double along = dot(gradient, eigen.getEigenvector(i).toArray());
            variance += Math.max(0, eigen.getEigenvalue(i)) * along * along;
        }
        return variance;
    }

    /** In (mB, x1, c), with any negative eigenvalue clipped to zero. */
    @Internal
    public double[][] repairedCovariance() {
        if (!needsRepair()) {
            return covariance();
        }
        var eigen = new EigenDecompositionSymmetric(new Array2DRowRealMatrix(covariance(), false));
        double[] clipped = Arrays.stream(eigen.getEigenvalues())
                .map(value -> Math.max(0, value))
                .toArray();
        return eigen.getV()
                .multiply(MatrixUtils.createRealDiagonalMatrix(clipped))
                .multiply(eigen.getVT())
                .getData();
    }

    /** Whether rounding has left the covariance indefinite, which shows as a negative principal minor. */
    public boolean needsRepair() {
        double[][] v = covariance();
        double minor0 = v[1][1] * v[2][2] - v[1][2] * v[1][2];
        double minor1 = v[0][0] * v[2][2] - v[0][2] * v[0][2];
        double minor2 = v[0][0] * v[1][1] - v[0][1] * v[0][1];
        double determinant = v[0][0] * minor0
                - v[0][1] * (v[0][1] * v[2][2] - v[1][2] * v[0][2])
                + v[0][2] * (v[0][1] * v[1][2] - v[1][1] * v[0][2]);
        return minor0 < 0 || minor1 < 0 || minor2 < 0 || determinant < 0;
    }

    double valueOf(Field field) {
        return switch (field) {
            case X0 -> x0;
            case X0_ERR -> x0Err;
            case X1 -> x1;
            case X1_ERR -> x1Err;
            case C -> c;
            case C_ERR -> cErr;
            case COV_X1_C -> covX1C;
            case COV_X1_X0 -> covX1X0;
            case COV_C_X0 -> covCX0;
            default -> Double.NaN;
        };
    }

    /** In (mB, x1, c). */
    private double[][] covariance() {
        double magPerX0 = -2.5 / Math.log(10) / x0;
        return new double[][] {
            {mBErr() * mBErr(), magPerX0 * covX1X0, magPerX0 * covCX0},
            {magPerX0 * covX1X0, x1Err * x1Err, covX1C},
            {magPerX0 * covCX0, covX1C, cErr * cErr}
        };
    }

    private static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }
}
