package io.beamsstream.sampler;

import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The greatest likelihood within the prior's support, found by an evolution strategy with weighted recombination
 * (Hansen and Ostermeier 2001) that starts from the particles. It needs no gradient, and a prior's edge does not trouble
 * it.
 */
public final class Peak {
    private static final int GENERATIONS = 32;
    private static final int OFFSPRING = 64;
    private static final int PARENTS = 16;

    /** Steps go from the posterior's width down to a fiftieth of it, which finds χ² to a few hundredths. */
    private static final double SHRINKAGE = 0.885;

    private Peak() {}

    /** The point of greatest likelihood. */
    public static double[] near(
            SmcSampler sampler, Prior prior, LogLikelihood likelihood, UniformRandomProvider random) {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        TemperedPosterior target = new TemperedPosterior(prior, likelihood, null, 0);
        Ellipsoid shape = Ellipsoid.around(sampler.points(), sampler.weights());
        Particle best = sampler.likeliest();
        double[] centre = best.point();
        for (int generation = 0; generation < GENERATIONS; generation++) {
            double[][] offspring = new double[OFFSPRING][];
            offspring[0] = centre;
            for (int i = 1; i < OFFSPRING; i++) {
                offspring[i] = shape.step(centre, Math.pow(SHRINKAGE, generation), gaussian);
            }
            Particle[] parents = Arrays.stream(target.evaluate(offspring))
                    .filter(Particle::isInPrior)
                    .sorted(Comparator.comparingDouble(Particle::logHeld).reversed())
                    .limit(PARENTS)
                    .toArray(Particle[]::new);
            if (parents.length > 0 && parents[0].logHeld() > best.logHeld()) {
                best = parents[0];
            }
            centre = parents.length == PARENTS ? recombine(parents) : best.point();
        }
        return best.point();
    }

    private static double[] recombine(Particle[] parents) {
        double[] mean = new double[parents[0].point().length];
        double total = 0;
        for (int rank = 0; rank < parents.length; rank++) {
            double weight = Math.log((parents.length + 0.5) / (rank + 1));
            total += weight;
            for (int i = 0; i < mean.length; i++) {
                mean[i] += weight / total * (parents[rank].point()[i] - mean[i]);
            }
        }
        return mean;
    }
}
