package io.beamsstream.sampler.smc;

import io.beamsstream.Internal;

/** A point with the terms of its density, which are costly and so travel with it. */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the point is never written to.
public record Particle(double[] point, double logPrior, double logHeld, double logChange) {
    public static double[][] points(Particle[] particles) {
        double[][] points = new double[particles.length][];
        for (int i = 0; i < points.length; i++) {
            points[i] = particles[i].point;
        }
        return points;
    }

    public boolean isInPrior() {
        return logPrior > Double.NEGATIVE_INFINITY;
    }
}
