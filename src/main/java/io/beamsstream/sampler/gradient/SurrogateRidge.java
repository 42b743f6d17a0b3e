package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Samples a {@link Surrogate}'s curved coordinates, as any posterior of few dimensions is sampled. It never looks at the data. */
final class SurrogateRidge {
    /** Enough to shape a proposal in ten dimensions. */
    private static final int PARTICLES = 512;

    private final UniformRandomProvider random;
    private final LogLikelihood likelihood;

    /** Null if no coordinate is curved. */
    private final @Nullable SmcSampler sampler;

    SurrogateRidge(Surrogate surrogate, Split split, UniformRandomProvider random) {
        this.random = random;
        likelihood = points -> Arrays.stream(points)
                .mapToDouble(surrogate::logLikelihoodOfRidge)
                .toArray();
        sampler = split.hasCurved()
                ? SmcSampler.fromPrior(split.curved, PARTICLES, random, (passes, acceptance, moved, nanos) -> {})
                        .temper(likelihood, random)
                : null;
    }

    /** At least so many. */
    double[][] draw(int count) {
        int size = Math.max(count, PARTICLES);
        if (sampler == null) {
            return new double[size][0];
        }
        sampler.resizeAtNextRefresh(size);
        sampler.refreshUntilMeasured(likelihood, random);
        return sampler.points();
    }

    double logEvidence() {
        return sampler == null ? 0 : sampler.logEvidence();
    }
}
