package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.smc.Particle;

/**
 * A particle in the free coordinates of its prior's {@link Bounds}.
 *
 * @param logDensity negative infinity outside the support
 * @param gradient empty unless it was asked for and the density is not zero
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Position(double[] free, Particle particle, double logDensity, double[] gradient) {
    boolean isPossible() {
        return logDensity > Double.NEGATIVE_INFINITY;
    }

    boolean hasGradient() {
        return gradient.length > 0;
    }
}
