package io.beamsstream.simulation;

import io.beamsstream.Internal;

/** A supernova's peak B magnitude, stretch and colour, or a change in them. */
@Internal
public record SaltParameters(double mB, double x1, double c) {
    /** Of a Ia with x1 = c = 0. */
    static final double ABSOLUTE_MAGNITUDE = -19.36;

    /** The peak B magnitude at x0 = 1. */
    private static final double ZERO_POINT = 10.635;

    double x0() {
        return Math.pow(10, -0.4 * (mB - ZERO_POINT));
    }

    static double magnitudeOf(double x0) {
        return ZERO_POINT - 2.5 * Math.log10(x0);
    }

    SaltParameters plus(SaltParameters change) {
        return new SaltParameters(mB + change.mB, x1 + change.x1, c + change.c);
    }
}
