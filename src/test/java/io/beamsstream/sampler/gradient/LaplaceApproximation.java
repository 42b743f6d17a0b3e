package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** The Gaussian with the posterior's curvature at its mode. For a large survey it is the posterior, at a tenth of the cost. */
public final class LaplaceApproximation {
    private static final double STEP = 1e-6;

    private final Bounds bounds;
    private final double[] centre;
    private final RealMatrix covariance;

    public LaplaceApproximation(SmoothPrior prior, LogLikelihood likelihood, double[] nearMode) {
        bounds = prior.bounds();
        double[] free = bounds.toFree(nearMode);
        int count = free.length;
        double[][] points = new double[count + 1][];
        Arrays.setAll(points, unused -> free.clone());
        IntStream.range(0, count).forEach(i -> points[i][i] += STEP);
        Position[] at = new FreeTarget(new TemperedPosterior(prior, likelihood, null, 0)).gradients(points);
        double[] gradient = at[count].gradient();
        RealMatrix curvature = new Array2DRowRealMatrix(count, count);
        for (int i = 0; i < count; i++) {
            curvature.setRow(i, MathArrays.scale(1 / STEP, MathArrays.ebeSubtract(gradient, at[i].gradient())));
        }
        covariance = Vectors.apply(Vectors.eigen(curvature), value -> 1 / Math.abs(value));
        // The search stops up to a seventh of an sd short of the mode.
        centre = MathArrays.ebeAdd(free, covariance.operate(gradient));
    }

    public double mode(int coordinate) {
        return moved(coordinate, 0);
    }

    public double sd(int coordinate) {
        return (moved(coordinate, 1) - moved(coordinate, -1)) / 2;
    }

    /** The same Gaussian in the prior's own coordinates, to first order. */
    public Ellipsoid inBox() {
        double[] stretch = IntStream.range(0, centre.length)
                .mapToDouble(i -> sd(i) / Math.sqrt(covariance.getEntry(i, i)))
                .toArray();
        return Ellipsoid.of(
                bounds.toBox(centre),
                Vectors.scaled(covariance.getData(), stretch).getData());
    }

    private double moved(int coordinate, double sds) {
        double[] free = centre.clone();
        free[coordinate] += sds * Math.sqrt(covariance.getEntry(coordinate, coordinate));
        return bounds.toBox(free)[coordinate];
    }
}
