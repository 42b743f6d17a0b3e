package io.beamsstream.sampler;

import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;

/** The mean and covariance of a cloud of points, which shape a proposal. */
final class Ellipsoid {
    /** Relative to each variance: keeps the covariance invertible when few of the points are distinct. */
    private static final double RIDGE = 1e-9;

    private final double[] centre;
    private final double[][] root;

    private Ellipsoid(double[] centre, double[][] root) {
        this.centre = centre;
        this.root = root;
    }

    /** Fits points that carry the given weights, which need not add up to one. */
    static Ellipsoid around(double[][] points, double[] weights) {
        int dimension = points[0].length;
        double total = 0;
        double[] centre = new double[dimension];
        for (int p = 0; p < points.length; p++) {
            total += weights[p];
            for (int i = 0; i < dimension; i++) {
                centre[i] += weights[p] * points[p][i];
            }
        }
        for (int i = 0; i < dimension; i++) {
            centre[i] /= total;
        }
        double[][] covariance = new double[dimension][dimension];
        for (int p = 0; p < points.length; p++) {
            double[] point = points[p];
            for (int i = 0; i < dimension; i++) {
                double deviation = weights[p] / total * (point[i] - centre[i]);
                for (int j = 0; j <= i; j++) {
                    covariance[i][j] += deviation * (point[j] - centre[j]);
                }
            }
        }
        return of(centre, covariance);
    }

    /** This covariance mixed with a share of another, whose axes are first multiplied by {@code scale}. */
    Ellipsoid blendedWith(Ellipsoid other, double scale, double share) {
        double[][] covariance = new double[dimension()][dimension()];
        for (int i = 0; i < dimension(); i++) {
            for (int j = 0; j <= i; j++) {
                for (int k = 0; k <= j; k++) {
                    covariance[i][j] += (1 - share) * root[i][k] * root[j][k]
                            + share * scale * scale * other.root[i][k] * other.root[j][k];
                }
            }
        }
        return of(centre, covariance);
    }

    /** Only the lower triangle of the covariance need be filled in. */
    private static Ellipsoid of(double[] centre, double[][] covariance) {
        for (int i = 0; i < centre.length; i++) {
            covariance[i][i] += RIDGE * covariance[i][i] + 1e-24;
            for (int j = 0; j < i; j++) {
                covariance[j][i] = covariance[i][j];
            }
        }
        var cholesky = new CholeskyDecomposition(new Array2DRowRealMatrix(covariance, false), 0, 0);
        return new Ellipsoid(centre, cholesky.getL().getData());
    }

    int dimension() {
        return centre.length;
    }

    /** A Gaussian draw about the centre, with the covariance times {@code scale} squared. */
    double[] draw(double scale, NormalizedGaussianSampler gaussian) {
        return step(centre, scale, gaussian);
    }

    /** The same about another point. */
    double[] step(double[] from, double scale, NormalizedGaussianSampler gaussian) {
        double[] to = from.clone();
        for (int j = 0; j < to.length; j++) {
            double noise = scale * gaussian.sample();
            for (int i = j; i < to.length; i++) {
                to[i] += root[i][j] * noise;
            }
        }
        return to;
    }

    /** The squared Mahalanobis distance from the centre. */
    double distanceSquared(double[] point) {
        return distanceSquared(point, centre);
    }

    double distanceSquared(double[] point, double[] other) {
        double[] whitened = new double[point.length];
        double sum = 0;
        for (int i = 0; i < point.length; i++) {
            double rest = point[i] - other[i];
            for (int j = 0; j < i; j++) {
                rest -= root[i][j] * whitened[j];
            }
            whitened[i] = rest / root[i][i];
            sum += whitened[i] * whitened[i];
        }
        return sum;
    }

    double logVolume() {
        double sum = 0;
        for (int i = 0; i < root.length; i++) {
            sum += Math.log(root[i][i]);
        }
        return sum;
    }
}
