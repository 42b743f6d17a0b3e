package io.beamsstream.sampler;

import io.beamsstream.Internal;

/** Evaluated for many points at once, so that an implementation can share passes over its data and use every core. */
@FunctionalInterface
public interface LogLikelihood {
    /** That of no data. */
    @Internal
    LogLikelihood NONE = points -> new double[points.length];

    /** A finite value for each point. Every point lies in the prior's support. */
    double[] at(double[][] points);

    /** The log of the ratio of this likelihood to another. */
    default LogLikelihood minus(LogLikelihood other) {
        return plus(-1, other);
    }

    /** The log of the product of this likelihood and a power of another. */
    @Internal
    default LogLikelihood plus(double power, LogLikelihood other) {
        return points -> {
            double[] sums = at(points);
            double[] added = other.at(points);
            for (int i = 0; i < sums.length; i++) {
                sums[i] += power * added[i];
            }
            return sums;
        };
    }
}
