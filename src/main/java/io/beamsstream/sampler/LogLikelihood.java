package io.beamsstream.sampler;

import io.beamsstream.Internal;
import org.jspecify.annotations.Nullable;

/** Evaluated for many points at once, so that an implementation can share passes over its data and use every core. */
@FunctionalInterface
public interface LogLikelihood {
    /** That of no data. */
    @Internal
    LogLikelihood NONE = withGradient((points, weight, gradients) -> new double[points.length]);

    /** Gives the values, and adds a multiple of each point's gradient to its row of the gradients, if there are any. */
    @Internal
    @FunctionalInterface
    interface Differentiable {
        double[] at(double[][] points, double weight, double @Nullable [][] gradients);
    }

    @Internal
    static LogLikelihood withGradient(Differentiable function) {
        return new LogLikelihood() {
            @Override
            public double[] at(double[][] points) {
                return function.at(points, 0, null);
            }

            @Override
            public double[] at(double[][] points, double weight, double @Nullable [][] gradients) {
                return function.at(points, weight, gradients);
            }
        };
    }

    /** A finite value for each point. Every point lies in the prior's support. */
    double[] at(double[][] points);

    /** As {@link Differentiable#at}. Only a likelihood made {@link #withGradient} can be asked for gradients. */
    @Internal
    default double[] at(double[][] points, double weight, double @Nullable [][] gradients) {
        if (gradients != null) {
            throw new UnsupportedOperationException("this likelihood has no gradient");
        }
        return at(points);
    }

    /** The log of the ratio of this likelihood to another. */
    default LogLikelihood minus(LogLikelihood other) {
        return plus(-1, other);
    }

    /** The log of the product of this likelihood and a power of another. */
    @Internal
    default LogLikelihood plus(double power, LogLikelihood other) {
        return withGradient((points, weight, gradients) -> {
            double[] sums = at(points, weight, gradients);
            double[] added = other.at(points, weight * power, gradients);
            for (int i = 0; i < sums.length; i++) {
                sums[i] += power * added[i];
            }
            return sums;
        });
    }
}
