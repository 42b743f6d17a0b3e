package io.beamsstream.model;

import io.beamsstream.Internal;
import org.hipparchus.special.Gamma;

/** Tells a χ² that no right errors could give. */
@Internal
public final class ChiSquared {
    /** A chance this small is no accident, even among a year's estimates. */
    private static final double CHANCE = 1e-7;

    private ChiSquared() {}

    /** Short of this ratio to the degrees of freedom, errors are only a little off. */
    public static boolean isTooLarge(double value, double freedom, double ratio) {
        return freedom >= 1
                && value > ratio * freedom
                && (Double.isInfinite(value) || Gamma.regularizedGammaQ(freedom / 2, value / 2) < CHANCE);
    }

    /** The errors are then at least twice too large. */
    public static boolean isTooSmall(double value, double freedom) {
        return freedom >= 1
                && value < freedom / 4
                && Gamma.regularizedGammaP(freedom / 2, Math.max(0, value) / 2) < CHANCE;
    }
}
