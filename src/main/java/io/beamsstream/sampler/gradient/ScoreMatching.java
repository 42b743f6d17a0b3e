package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.move.Ellipsoid;
import java.util.Arrays;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * The Gaussian that best matches the gradients at some points (Hyvärinen 2005). Its covariance is the geometric mean of the
 * points' own and of the inverse of their gradients'. For a Gaussian target that is exact as soon as there are more points
 * than dimensions, where the points' covariance alone would need a hundred times as many.
 */
final class ScoreMatching {
    /** Stands in for both covariances along directions that too few points leave unexplored. */
    private static final double RIDGE = 1e-6;

    private ScoreMatching() {}

    static Ellipsoid fit(double[][] points, double[][] gradients) {
        double[][] ofPoints = Vectors.covariance(points);
        double[][] ofGradients = Vectors.covariance(gradients);
        int dimension = ofPoints.length;
        double[] scale = new double[dimension];
        Arrays.setAll(scale, i -> Math.pow((ofPoints[i][i] + 1e-24) / (ofGradients[i][i] + 1e-24), 0.25));
        double[] inverseScale = Arrays.stream(scale).map(each -> 1 / each).toArray();
        RealMatrix ridge = MatrixUtils.createRealIdentityMatrix(dimension).scalarMultiply(RIDGE);

        EigenDecompositionSymmetric precision =
                Vectors.eigen(Vectors.scaled(ofGradients, scale).add(ridge));
        RealMatrix root = Vectors.apply(precision, value -> Math.sqrt(Math.max(value, RIDGE)));
        RealMatrix inverseRoot = Vectors.apply(precision, value -> 1 / Math.sqrt(Math.max(value, RIDGE)));
        RealMatrix both =
                root.multiply(Vectors.scaled(ofPoints, inverseScale).add(ridge)).multiply(root);
        RealMatrix middle = Vectors.apply(Vectors.eigen(both), value -> Math.sqrt(Math.max(value, RIDGE * RIDGE)));
        RealMatrix covariance = Vectors.scaled(
                inverseRoot.multiply(middle).multiply(inverseRoot).getData(), scale);

        // Where the points' mean is off by chance, their mean gradient points back.
        double[] centre = MathArrays.ebeAdd(Vectors.mean(points), covariance.operate(Vectors.mean(gradients)));
        return Ellipsoid.of(centre, covariance.getData());
    }
}
