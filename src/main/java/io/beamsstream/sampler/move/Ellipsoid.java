package io.beamsstream.sampler.move;

import io.beamsstream.Internal;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.util.MathArrays;

/** The mean and covariance of a cloud of points, which shape a proposal. */
@Internal
public final class Ellipsoid {
    /** Relative to each variance: keeps the covariance invertible when few of the points are distinct. */
    private static final double RIDGE = 1e-9;

    private final double[] centre;
    private final double[][] root;

    /** Lower triangular, like the root, with the zeros left out. */
    private final double[][] inverseRoot;

    private Ellipsoid(double[] centre, double[][] root) {
        this.centre = centre;
        this.root = root;
        inverseRoot = new double[root.length][];
        for (int i = 0; i < root.length; i++) {
            inverseRoot[i] = new double[i + 1];
            inverseRoot[i][i] = 1 / root[i][i];
            for (int k = 0; k < i; k++) {
                for (int j = 0; j <= k; j++) {
                    inverseRoot[i][j] -= root[i][k] * inverseRoot[k][j] / root[i][i];
                }
            }
        }
    }

    public static Ellipsoid around(double[][] points) {
        double[] weights = new double[points.length];
        Arrays.fill(weights, 1);
        return around(points, weights);
    }

    /** Fits points that carry the given weights, which need not add up to one. */
    public static Ellipsoid around(double[][] points, double[] weights) {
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
        double[] deviation = new double[dimension];
        for (int p = 0; p < points.length; p++) {
            double share = weights[p] / total;
            for (int i = 0; i < dimension; i++) {
                deviation[i] = points[p][i] - centre[i];
                double weighted = share * deviation[i];
                double[] row = covariance[i];
                for (int j = 0; j <= i; j++) {
                    row[j] += weighted * deviation[j];
                }
            }
        }
        return of(centre, covariance);
    }

    /** A point in coordinates in which this is the unit ball. */
    public double[] whiten(double[] point) {
        double[] white = new double[point.length];
        for (int i = 0; i < white.length; i++) {
            for (int j = 0; j <= i; j++) {
                white[i] += inverseRoot[i][j] * (point[j] - centre[j]);
            }
        }
        return white;
    }

    /** The inverse of {@link #whiten}. */
    public double[] unwhiten(double[] white) {
        double[] point = centre.clone();
        for (int i = 0; i < point.length; i++) {
            double[] row = root[i];
            double sum = 0;
            for (int j = 0; j <= i; j++) {
                sum += row[j] * white[j];
            }
            point[i] += sum;
        }
        return point;
    }

    /** A gradient with respect to whitened coordinates, from one with respect to the plain ones. */
    public double[] whitenGradient(double[] gradient) {

        double[] product = new double[gradient.length];
        for (int i = 0; i < gradient.length; i++) {
            double[] row = root[i];
            double entry = gradient[i];
            for (int j = 0; j <= i; j++) {
                product[j] += row[j] * entry;
            }
        }
        return product;
    }

    /** The ellipsoid that has this centre and covariance in {@link #whiten whitened} coordinates. */
    Ellipsoid unwhiten(double[] whiteCentre, double[][] whiteCovariance) {
        Array2DRowRealMatrix map = new Array2DRowRealMatrix(root, false);
        return of(
                MathArrays.ebeAdd(centre, map.operate(whiteCentre)),
                map.multiply(new Array2DRowRealMatrix(whiteCovariance, false))
                        .multiplyTransposed(map)
                        .getData());
    }

    /** This covariance mixed with a share of another, whose axes are first multiplied by {@code scale}. */
    public Ellipsoid blendedWith(Ellipsoid other, double scale, double share) {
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
    public static Ellipsoid of(double[] centre, double[][] covariance) {
        for (int i = 0; i < centre.length; i++) {
            covariance[i][i] += RIDGE * covariance[i][i] + 1e-24;
            for (int j = 0; j < i; j++) {
                covariance[j][i] = covariance[i][j];
            }
        }
        var cholesky = new CholeskyDecomposition(new Array2DRowRealMatrix(covariance, false), 0, 0);
        return new Ellipsoid(centre, cholesky.getL().getData());
    }

    public int dimension() {
        return centre.length;
    }

    /** Of the Gaussian that has this centre and covariance. */
    public double logDensity(double[] point) {
        return -(distanceSquared(point) + dimension() * Math.log(2 * Math.PI)) / 2 - logVolume();
    }

    /** A Gaussian draw about the centre, with the covariance times {@code scale} squared. */
    double[] draw(double scale, NormalizedGaussianSampler gaussian) {
        return step(centre, scale, gaussian);
    }

    /** The same about another point. */
    public double[] step(double[] from, double scale, NormalizedGaussianSampler gaussian) {
        double[] to = from.clone();
        for (int j = 0; j < to.length; j++) {
            double noise = scale * gaussian.sample();
            for (int i = j; i < to.length; i++) {
                to[i] += root[i][j] * noise;
            }
        }
        return to;
    }

    /** Between the centres, in this one's standard deviations. */
    double distanceTo(Ellipsoid other) {
        return Math.sqrt(distanceSquared(other.centre));
    }

    /** The squared Mahalanobis distance from the centre. */
    double distanceSquared(double[] point) {
        return distanceSquared(point, centre);
    }

    double distanceSquared(double[] point, double[] other) {
        double sum = 0;
        for (double[] row : inverseRoot) {
            double whitened = 0;
            for (int j = 0; j < row.length; j++) {
                whitened += row[j] * (point[j] - other[j]);
            }
            sum += whitened * whitened;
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
