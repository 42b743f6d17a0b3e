package io.beamsstream.sampler.gradient;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** A log density to second order at a point. The Hessian comes from differences of the gradient, one for each coordinate. */
final class Expansion {
    /** In the prior's sds: well within the posterior of ten million objects, and well above the gradient's rounding. */
    private static final double DIFFERENCE = 1e-6;

    /** In units of the prior's precision, which a direction that the data leave alone still has, near enough. */
    private static final double LEAST_CURVATURE = 0.3;

    final double[] gradient;

    /** Minus the Hessian. A step that leaves the prior says nothing, and counts as flat. */
    final RealMatrix curvature;

    private final double[] scale;

    /** @param priorScale the prior's sd in every coordinate, of which only the chosen ones are expanded in */
    Expansion(FreeTarget target, double[] free, int[] chosen, double[] priorScale) {
        scale = Vectors.pick(priorScale, chosen);
        int count = chosen.length;
        double[][] nudged = new double[count + 1][];
        Arrays.setAll(nudged, unused -> free.clone());
        for (int i = 0; i < count; i++) {
            nudged[i][chosen[i]] += DIFFERENCE * scale[i];
        }
        Position[] there = target.gradients(nudged);
        boolean possible = there[count].hasGradient();
        gradient = possible ? Vectors.pick(there[count].gradient(), chosen) : new double[count];
        double[][] entries = new double[count][count];
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count && possible && there[i].hasGradient(); j++) {
                double half = (gradient[j] - there[i].gradient()[chosen[j]]) / (2 * DIFFERENCE * scale[i]);
                entries[i][j] += half;
                entries[j][i] += half;
            }
        }
        curvature = new Array2DRowRealMatrix(entries, false);
    }

    /** Of the Gaussian in so many coordinates, with the others held. */
    RealMatrix covarianceOfFirst(int count) {
        double[] own = Arrays.copyOf(scale, count);
        return Vectors.scaled(
                Vectors.apply(eigen(own), value -> 1 / positive(value)).getData(), own);
    }

    /** Newton's step under each damping, which is in units of the prior's precision. */
    double[][] steps(double[] dampings) {
        EigenDecompositionSymmetric eigen = eigen(scale);
        double[] slopes = eigen.getVT().operate(MathArrays.ebeMultiply(gradient, scale));
        double[][] steps = new double[dampings.length][];
        for (int k = 0; k < steps.length; k++) {
            double[] along = new double[scale.length];
            for (int i = 0; i < along.length; i++) {
                along[i] = slopes[i] / (positive(eigen.getEigenvalue(i)) + dampings[k]);
            }
            steps[k] = MathArrays.ebeMultiply(eigen.getV().operate(along), scale);
        }
        return steps;
    }

    private EigenDecompositionSymmetric eigen(double[] units) {
        return Vectors.eigen(Vectors.scaled(curvature.getData(), units));
    }

    /** Taking the size of a negative curvature leads away from a saddle (Dauphin et al. 2014). */
    private static double positive(double curvature) {
        return Math.max(Math.abs(curvature), LEAST_CURVATURE);
    }
}
