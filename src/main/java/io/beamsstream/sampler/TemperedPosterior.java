package io.beamsstream.sampler;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The density prior × held × change^power: a posterior part of the way through taking in a change to its data. */
record TemperedPosterior(
        Prior prior, LogLikelihood held, @Nullable LogLikelihood change, double power) {

    /** A point with the terms of its density, which are costly and so travel with it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and the point is never written to.
    record Particle(double[] point, double logPrior, double logHeld, double logChange) {}

    double logDensity(Particle particle) {
        return particle.logPrior + particle.logHeld + power * particle.logChange;
    }

    /** Points outside the prior get a density of zero without a look at the data. */
    Particle[] evaluate(double[][] points) {
        Particle[] particles = new Particle[points.length];
        Arrays.setAll(particles, i -> new Particle(points[i], prior.logDensity(points[i]), 0, 0));
        int[] inside = IntStream.range(0, points.length)
                .filter(i -> particles[i].logPrior > Double.NEGATIVE_INFINITY)
                .toArray();
        double[][] supported = Arrays.stream(inside).mapToObj(i -> points[i]).toArray(double[][]::new);
        double[] logHeld = held.at(supported);
        double[] logChange = change == null ? new double[inside.length] : change.at(supported);
        for (int k = 0; k < inside.length; k++) {
            particles[inside[k]] = new Particle(supported[k], particles[inside[k]].logPrior, logHeld[k], logChange[k]);
        }
        return particles;
    }
}
