package io.beamsstream.sampler.smc;

import io.beamsstream.Internal;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.Prior;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The density prior × held × change^power: a posterior part of the way through taking in a change to its data. */
@Internal
public record TemperedPosterior(
        Prior prior, LogLikelihood held, @Nullable LogLikelihood change, double power) {

    public double logDensity(Particle particle) {
        return particle.logPrior() + particle.logHeld() + power * particle.logChange();
    }

    public Particle[] evaluate(double[][] points) {
        Particle[] particles = new Particle[points.length];
        for (int i = 0; i < points.length; i++) {
            particles[i] = place(points[i]);
        }
        addLikelihoods(particles);
        return particles;
    }

    /** A particle that knows its prior density alone. */
    public Particle place(double[] point) {
        return new Particle(point, prior.logDensity(point), 0, 0);
    }

    /** In place. Particles outside the prior keep their density of zero without a look at the data. */
    public void addLikelihoods(Particle[] particles) {
        double[][] inside = new double[particles.length][];
        int count = 0;
        for (Particle particle : particles) {
            if (particle.isInPrior()) {
                inside[count++] = particle.point();
            }
        }
        inside = Arrays.copyOf(inside, count);
        double[] logHeld = held.at(inside);
        double[] logChange = change == null ? new double[count] : change.at(inside);
        for (int i = 0, k = 0; k < count; i++) {
            if (particles[i].isInPrior()) {
                particles[i] = new Particle(inside[k], particles[i].logPrior(), logHeld[k], logChange[k]);
                k++;
            }
        }
    }
}
