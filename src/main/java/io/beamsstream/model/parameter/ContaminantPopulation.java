package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;

/**
 * One Gaussian population of contaminants: its share of them all, its scatter, and the coefficients of its offset.
 *
 * @param linked whether the offset is from the Ia relation, and not from Hubble's law
 */
@Internal
public record ContaminantPopulation(
        double share, double sigma, double a0, double a1, double a2, double a3, double d, boolean linked) {
    /** Unlinked contaminants are offset from Hubble's law with H0 = 70, so that their coefficients are of order one. */
    public static final double UNLINKED_BASELINE = -5 * Math.log10(0.7);

    public double offset(double z) {
        return (a0 + z * (a1 + z * (a2 + z * a3))) / (1 + d * z);
    }

    /** Υ(z): how much fainter than the Ia relation the population is. */
    public double offsetFrom(DistanceCurve distances, double z) {
        return linked ? offset(z) : offset(z) + UNLINKED_BASELINE - distances.at(DistanceCurve.abscissa(z));
    }

    /** How much fainter than the population an object is, from its excess over Hubble's law and over the Ia relation. */
    public double deviation(double z, double excess, double residual) {
        return (linked ? residual : excess - UNLINKED_BASELINE) - offset(z);
    }
}
