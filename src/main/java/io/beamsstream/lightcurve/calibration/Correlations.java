package io.beamsstream.lightcurve.calibration;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.stat.StatUtils;

/**
 * Turns the shifts of correlated errors into those of independent amplitudes, by the symmetric square root of their
 * correlation matrix. Of all roots, that leaves each shift the most like the one that it is named for.
 */
@Internal
public final class Correlations {
    static final Correlations NONE = new Correlations(List.of(), new double[0][]);

    /** Coefficients are published to two or three decimals, which can leave an eigenvalue this far below zero. */
    private static final double ROUNDING = 0.01;

    /** What is left between groups that are not correlated. Keeping it would give every object every shift. */
    private static final double NOISE = 1e-6;

    private final List<String> names;
    private final double[][] root;

    Correlations(List<String> names, double[][] matrix) {
        this.names = names;
        if (names.isEmpty()) {
            root = matrix;
            return;
        }
        var eigen = new EigenDecompositionSymmetric(new Array2DRowRealMatrix(matrix));
        if (StatUtils.min(eigen.getEigenvalues()) < -ROUNDING) {
            throw new IllegalArgumentException(
                    "the correlations contradict each other: their matrix is not positive definite");
        }
        double[] roots = Arrays.stream(eigen.getEigenvalues())
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
        root = eigen.getV()
                .multiply(MatrixUtils.createRealDiagonalMatrix(roots))
                .multiply(eigen.getVT())
                .getData();
    }

    public Map<Shifts.Key, Double> mix(Map<Shifts.Key, Double> apart) {
        Map<Shifts.Key, Double> mixed = new HashMap<>();
        apart.forEach((key, shift) -> {
            int source = names.indexOf(key.systematic());
            if (source < 0) {
                mixed.put(key, shift);
            }
            for (int i = 0; source >= 0 && i < names.size(); i++) {
                if (Math.abs(root[source][i]) > NOISE) {
                    mixed.merge(new Shifts.Key(names.get(i), key.quantity()), root[source][i] * shift, Double::sum);
                }
            }
        });
        return mixed;
    }
}
