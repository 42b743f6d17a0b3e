package io.beamsstream.analysis.results;

import io.beamsstream.catalog.matrix.Whitening;
import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.stat.StatUtils;

/**
 * Gives an object's influences from a few draws as well as all the particles would. The log likelihoods of all objects are nearly
 * combinations of a few functions, so weights that are right for some pilot objects are right for the others.
 */
final class DrawWeights {
    /** Relative to each draw's share of the pilots' variance. */
    private static final double RIDGE = 1e-6;

    /** By parameter and draw. */
    private final double[][] weights;

    /**
     * By least squares.
     *
     * @param logs each pilot's log likelihood in each draw
     * @param influences each pilot's, from all the particles
     */
    DrawWeights(double[][] logs, double[][] influences) {
        int draws = logs[0].length;
        double[][] columns = new double[draws][logs.length];
        double[][] wanted = new double[influences[0].length][logs.length];
        for (int pilot = 0; pilot < logs.length; pilot++) {
            double[] centred = centred(logs[pilot]);
            // So that an object with little influence counts as much as any.
            double scale = 1 / Math.sqrt(StatUtils.sumSq(centred) + Double.MIN_NORMAL);
            for (int k = 0; k < draws; k++) {
                columns[k][pilot] = scale * centred[k];
            }
            for (int j = 0; j < wanted.length; j++) {
                wanted[j][pilot] = scale * influences[pilot][j];
            }
        }
        RealMatrix design = new Array2DRowRealMatrix(columns, false);
        DecompositionSolver solver = new CholeskyDecomposition(
                        design.multiplyTransposed(design)
                                .add(MatrixUtils.createRealIdentityMatrix(draws)
                                        .scalarMultiply(RIDGE * logs.length / draws)),
                        1,
                        0)
                .getSolver();
        weights = Arrays.stream(wanted)
                .map(row ->
                        solver.solve(new ArrayRealVector(design.operate(row))).toArray())
                .toArray(double[][]::new);
    }

    double[] influences(double[] logs) {
        double[] centred = centred(logs);
        double[] influences = new double[weights.length];
        Arrays.setAll(influences, j -> Whitening.dot(weights[j], centred, centred.length));
        return influences;
    }

    private static double[] centred(double[] values) {
        double mean = 0;
        for (double value : values) {
            mean += value / values.length;
        }
        double[] centred = new double[values.length];
        for (int k = 0; k < values.length; k++) {
            centred[k] = values[k] - mean;
        }
        return centred;
    }
}
