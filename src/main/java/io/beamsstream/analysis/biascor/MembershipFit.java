package io.beamsstream.analysis.biascor;

import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.biascor.MembershipCalibration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Logistic regression of a simulation's true types on what the classifier and the likelihood say of each object. */
final class MembershipFit {
    /** Ten of the rarer kind for each coefficient is the usual least. */
    private static final int FEWEST_OF_A_KIND = 30;

    /** A unit Gaussian prior about the mixture's own rule. It decides only where the types can be told apart without fail. */
    private static final double[] UNCALIBRATED = {0, 1, 1};

    private static final int MAX_STEPS = 100;

    /** Newton's method can overshoot where most probabilities are near 0 or 1. */
    private static final double LONGEST_STEP = 1;

    private static final double CONVERGED = 1e-7;

    private final List<double[]> features = new ArrayList<>();
    private final BitSet ia = new BitSet();

    void add(double pIa, double logIaRatio, boolean isIa) {
        ia.set(features.size(), isIa);
        features.add(MembershipCalibration.features(pIa, logIaRatio));
    }

    /** Null if there are too few of either kind to learn from. */
    @Nullable
    MembershipCalibration fit() {
        if (Math.min(ia.cardinality(), features.size() - ia.cardinality()) < FEWEST_OF_A_KIND) {
            return null;
        }
        RealVector coefficients = new ArrayRealVector(UNCALIBRATED.length);
        double length = LONGEST_STEP;
        for (int step = 0; step < MAX_STEPS && length > CONVERGED; step++) {
            RealVector move = newtonStep(coefficients.toArray());
            length = move.getNorm();
            coefficients = coefficients.add(move.mapDivide(Math.max(1, length / LONGEST_STEP)));
        }
        return new MembershipCalibration(coefficients.getEntry(0), coefficients.getEntry(1), coefficients.getEntry(2));
    }

    private RealVector newtonStep(double[] coefficients) {
        double[] gradient = MathArrays.ebeSubtract(UNCALIBRATED, coefficients);
        double[][] curvature =
                MatrixUtils.createRealIdentityMatrix(gradient.length).getData();
        for (int row = 0; row < features.size(); row++) {
            double[] x = features.get(row);
            double p = 1 / (1 + Math.exp(-Whitening.dot(x, coefficients, x.length)));
            for (int i = 0; i < x.length; i++) {
                gradient[i] += ((ia.get(row) ? 1 : 0) - p) * x[i];
                for (int j = 0; j < x.length; j++) {
                    curvature[i][j] += p * (1 - p) * x[i] * x[j];
                }
            }
        }
        return MatrixUtils.inverse(new Array2DRowRealMatrix(curvature)).operate(new ArrayRealVector(gradient));
    }
}
