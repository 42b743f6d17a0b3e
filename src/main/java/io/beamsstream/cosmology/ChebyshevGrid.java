package io.beamsstream.cosmology;

/** Chebyshev nodes in ln(1 + z), with the two linear maps needed on them: interpolation and integration from z = 0. */
final class ChebyshevGrid {
    static final double LOG_DEPTH = Math.log1p(Cosmology.MAX_REDSHIFT);

    final int size;
    final double[] stretch;
    final double[] logStretch;
    private final double[][] toCoefficients;
    private final double[][] toIntegrals;

    ChebyshevGrid(int size) {
        this.size = size;
        stretch = new double[size];
        logStretch = new double[size];
        toCoefficients = new double[size][size];
        toIntegrals = new double[size][size];
        for (int node = 0; node < size; node++) {
            logStretch[node] = (1 + Math.cos(angle(node))) * LOG_DEPTH / 2;
            stretch[node] = Math.exp(logStretch[node]);
            for (int order = 0; order < size; order++) {
                toCoefficients[node][order] = (order == 0 ? 1.0 : 2.0) / size * Math.cos(order * angle(node));
            }
        }
        for (int order = 0; order < size; order++) {
            for (int node = 0; node < size; node++) {
                double integral = integralOfPolynomial(order, angle(node));
                for (int source = 0; source < size; source++) {
                    toIntegrals[source][node] += integral * toCoefficients[source][order];
                }
            }
        }
    }

    /** The series that passes through these values at the nodes. */
    double[] coefficients(double[] values) {
        return combine(toCoefficients, values);
    }

    /** The integral over ln(1 + z), from z = 0 to each node. */
    double[] integrals(double[] values) {
        return combine(toIntegrals, values);
    }

    /** The integral of a series over the whole range. */
    static double integral(double[] coefficients) {
        double sum = 0;
        for (int order = 0; order < coefficients.length; order += 2) {
            sum += coefficients[order] * LOG_DEPTH / (1 - order * order);
        }
        return sum;
    }

    private double angle(int node) {
        return Math.PI * (node + 0.5) / size;
    }

    private static double integralOfPolynomial(int order, double angle) {
        return (antiderivative(order, angle) - antiderivative(order, Math.PI)) * LOG_DEPTH / 2;
    }

    private static double antiderivative(int order, double angle) {
        double above = Math.cos((order + 1) * angle) / (2 * (order + 1));
        return order == 1 ? above : above - Math.cos((order - 1) * angle) / (2 * (order - 1));
    }

    private double[] combine(double[][] rows, double[] weights) {
        double[] sum = new double[size];
        for (int row = 0; row < size; row++) {
            double[] entries = rows[row];
            double weight = weights[row];
            for (int i = 0; i < size; i++) {
                sum[i] += weight * entries[i];
            }
        }
        return sum;
    }
}
