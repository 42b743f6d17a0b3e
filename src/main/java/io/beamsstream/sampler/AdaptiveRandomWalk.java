package io.beamsstream.sampler;

import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** One random-walk Metropolis chain, whose steps can be tuned to its own past (Haario, Saksman and Tamminen 2001). */
final class AdaptiveRandomWalk {
    private static final double BEST_ACCEPTANCE = 0.234;

    /** How much of the earlier shape survives a round of tuning, which keeps the shape from collapsing to a line. */
    private static final double MEMORY = 0.3;

    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;
    private Particle current;
    private Ellipsoid shape;
    private double logScale;
    long steps;
    long accepted;

    AdaptiveRandomWalk(Particle start, Ellipsoid shape, UniformRandomProvider random) {
        this.current = start;
        this.shape = shape;
        this.random = random;
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    }

    Particle current() {
        return current;
    }

    boolean step(TemperedPosterior target) {
        double[][] proposed = {shape.step(current.point(), Math.exp(logScale), gaussian)};
        Particle candidate = target.evaluate(proposed)[0];
        boolean accept = Math.log(random.nextDouble()) < target.logDensity(candidate) - target.logDensity(current);
        if (accept) {
            current = candidate;
            accepted++;
        }
        steps++;
        return accept;
    }

    /** Walks while adapting, which is no valid sampling. Returns the mean log density on the way. */
    double tune(TemperedPosterior target, int length) {
        double[][] visited = new double[length][];
        double sum = 0;
        for (int i = 0; i < length; i++) {
            logScale += ((step(target) ? 1 : 0) - BEST_ACCEPTANCE) * 20 / length;
            visited[i] = current.point();
            sum += target.logDensity(current);
        }
        double best = 2.38 / Math.sqrt(shape.dimension());
        shape = Ellipsoid.around(visited).blendedWith(shape, Math.exp(logScale) / best, MEMORY);
        logScale = Math.log(best);
        return sum / length;
    }
}
