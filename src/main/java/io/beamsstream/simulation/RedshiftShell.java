package io.beamsstream.simulation;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A range of redshift that supernovae fill by volume.
 *
 * @param share of its subsurvey's objects, once they have been found
 */
record RedshiftShell(double nearest, double farthest, double share) {
    /** Supernovae in an observer's year number about z to this power, out to z = 1. */
    private static final double COUNT_POWER = 2.5;

    double drawRedshift(UniformRandomProvider random) {
        return Math.pow(
                random.nextDouble(Math.pow(nearest, COUNT_POWER), Math.pow(farthest, COUNT_POWER)), 1 / COUNT_POWER);
    }
}
