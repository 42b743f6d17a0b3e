package io.beamsstream.sampler;

/** Evaluated for many points at once, so that an implementation can share passes over its data and use every core. */
@FunctionalInterface
public interface LogLikelihood {
    /** A finite value for each point. Every point lies in the prior's support. */
    double[] at(double[][] points);

    /** The log of the ratio of this likelihood to another. */
    default LogLikelihood minus(LogLikelihood other) {
        return points -> {
            double[] difference = at(points);
            double[] subtracted = other.at(points);
            for (int i = 0; i < difference.length; i++) {
                difference[i] -= subtracted[i];
            }
            return difference;
        };
    }
}
