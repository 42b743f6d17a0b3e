package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.LogLikelihood;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.util.MathArrays;

/**
 * A normalised density that is a map of standard normal deviates, so that its evidence and every moment are known. It is the
 * posterior under a wide Gaussian prior, whose density its likelihood divides out.
 */
enum KnownTarget {
    /** Neighbours are correlated by 0.9, and the scales span a factor of a thousand. */
    GAUSSIAN {
        @Override
        double logDensity(double[] x, double[] gradient) {
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                double deviate = deviate(x, i);
                double spread = i == 0 ? 1 : Math.sqrt(1 - 0.81);
                sum -= deviate * deviate / 2 + Math.log(spread * scale(i));
                gradient[i] -= deviate / (spread * scale(i));
                if (i > 0) {
                    gradient[i - 1] += 0.9 * deviate / (spread * scale(i - 1));
                }
            }
            return sum;
        }

        @Override
        double deviate(double[] x, int i) {
            return i == 0 ? x[0] / scale(0) : (x[i] / scale(i) - 0.9 * x[i - 1] / scale(i - 1)) / Math.sqrt(1 - 0.81);
        }

        private double scale(int i) {
            return new double[] {1, 0.1, 0.01, 0.001}[i % 4];
        }
    },
    /** Each of the first five pairs lies along a parabola that bends by two of its own widths within one sd. */
    BANANA {
        @Override
        double logDensity(double[] x, double[] gradient) {
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                double deviate = deviate(x, i);
                double spread = isBent(i) ? 0.25 : 1;
                sum -= deviate * deviate / 2 + Math.log(spread);
                gradient[i] -= deviate / spread;
                if (isBent(i)) {
                    gradient[i - 1] += deviate / spread * x[i - 1];
                }
            }
            return sum;
        }

        @Override
        double deviate(double[] x, int i) {
            return isBent(i) ? (x[i] - (x[i - 1] * x[i - 1] - 1) / 2) / 0.25 : x[i];
        }

        private boolean isBent(int i) {
            return i < 10 && i % 2 == 1;
        }
    },
    /** Neal's, with a unit normal for the log variance of all the other coordinates. */
    FUNNEL {
        @Override
        double logDensity(double[] x, double[] gradient) {
            double precision = Math.exp(-x[0]);
            double squares = 0;
            for (int i = 1; i < x.length; i++) {
                squares += x[i] * x[i] * precision;
                gradient[i] -= x[i] * precision;
            }
            gradient[0] += -x[0] + (squares - (x.length - 1)) / 2;
            return -(x[0] * x[0] + squares + (x.length - 1) * x[0]) / 2;
        }

        @Override
        double deviate(double[] x, int i) {
            return i == 0 ? x[0] : x[i] * Math.exp(-x[0] / 2);
        }
    };

    private static final double PRIOR_SD = 2;

    /** Less the normal's constant. Adds its gradient. */
    abstract double logDensity(double[] x, double[] gradient);

    /** Standard normal under the target. */
    abstract double deviate(double[] x, int i);

    LogLikelihood likelihood() {
        return LogLikelihood.withGradient((points, weight, gradients) -> {
            double[] values = new double[points.length];
            for (int p = 0; p < points.length; p++) {
                double[] x = points[p];
                double[] gradient = MathArrays.scale(1 / (PRIOR_SD * PRIOR_SD), x);
                values[p] = logDensity(x, gradient) - logPrior(x);
                for (int i = 0; gradients != null && i < x.length; i++) {
                    gradients[p][i] += weight * gradient[i];
                }
            }
            return values;
        });
    }

    static SmoothPrior prior(int dimension) {
        double[] infinite = new double[dimension];
        Arrays.fill(infinite, Double.POSITIVE_INFINITY);
        Bounds none = new Bounds(MathArrays.scale(-1, infinite), infinite);
        return new SmoothPrior() {
            @Override
            public double[] draw(UniformRandomProvider random) {
                return MathArrays.scale(
                        PRIOR_SD,
                        ZigguratSampler.NormalizedGaussian.of(random)
                                .samples(dimension)
                                .toArray());
            }

            @Override
            public double logDensity(double[] x) {
                return logPrior(x) - dimension * Math.log(2 * Math.PI) / 2;
            }

            @Override
            public Bounds bounds() {
                return none;
            }

            @Override
            public double[] gradient(double[] x) {
                return MathArrays.scale(-1 / (PRIOR_SD * PRIOR_SD), x);
            }
        };
    }

    private static double logPrior(double[] x) {
        return -Vectors.dot(x, x) / (2 * PRIOR_SD * PRIOR_SD) - x.length * Math.log(PRIOR_SD);
    }
}
