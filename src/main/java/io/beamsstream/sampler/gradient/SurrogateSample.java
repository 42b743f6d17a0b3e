package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.SamplingException;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.stat.StatUtils;

/** An importance sample of the posterior, drawn from a {@link Surrogate}. */
final class SurrogateSample {
    /** For each effective one. Weights that are less even than this may be missing a tail. */
    private static final int MOST_DRAWS = 3;

    private final FreeTarget target;
    private final Surrogate surrogate;
    private final UniformRandomProvider random;
    private final SurrogateRidge ridge;
    private final List<Position> draws = new ArrayList<>();
    private double[] logWeights = new double[0];

    SurrogateSample(
            FreeTarget target,
            Surrogate surrogate,
            SurrogateRidge ridge,
            int firstDraws,
            UniformRandomProvider random) {
        this.target = target;
        this.surrogate = surrogate;
        this.ridge = ridge;
        this.random = random;
        draw(firstDraws);
    }

    /**
     * Whether weights are worth going on with, be they of draws or of the posterior's own particles. One large weight spoils the
     * effective size of a small sample, but hardly moves its mean.
     */
    static boolean arePromising(double[] logWeights) {
        return new Weights(logWeights).logMean() - StatUtils.percentile(logWeights, 50) < Math.log(MOST_DRAWS);
    }

    /** Draws until the sample is worth so many independent ones. Returns false if its weights are too uneven for that. */
    boolean growTo(int effectiveSize) {
        int needed = Math.max(effectiveSize, draws.size());
        while (arePromising(logWeights)) {
            double lacking = needed / efficiency() - draws.size();
            if (lacking <= 0 || draws.size() >= MOST_DRAWS * needed) {
                return lacking <= 0;
            }
            // A little over, which spares a small last batch. Not all at once, since the efficiency may yet change.
            draw((int) Math.min(needed, 1.05 * lacking));
        }
        return false;
    }

    double efficiency() {
        return new Weights(logWeights).effectiveSize() / draws.size();
    }

    double logEvidence() {
        return new Weights(logWeights).logMean() + ridge.logEvidence();
    }

    Particle[] resampled(int count) {
        return particles(new Weights(logWeights).resample(count, random));
    }

    /** Only a start for a Markov move: the largest weights are capped, so that half of these at least are distinct. */
    Particle[] roughlyResampled(int count) {
        double[] possible =
                Arrays.stream(logWeights).filter(Double::isFinite).sorted().toArray();
        if (possible.length == 0) {
            throw new SamplingException("no peak of the posterior was found within the prior");
        }
        double cap = possible[Math.max(0, possible.length - count / 2)];
        return particles(new Weights(
                        Arrays.stream(logWeights).map(log -> Math.min(log, cap)).toArray())
                .resample(count, random));
    }

    private Particle[] particles(int[] indices) {
        return Arrays.stream(indices).mapToObj(i -> draws.get(i).particle()).toArray(Particle[]::new);
    }

    private void draw(int count) {
        NormalizedGaussianSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        Position[] drawn = target.values(Arrays.stream(ridge.draw(count))
                .map(each -> surrogate.complete(each, random, normal))
                .toArray(double[][]::new));
        draws.addAll(Arrays.asList(drawn));
        logWeights = DoubleStream.concat(
                        Arrays.stream(logWeights), Arrays.stream(drawn).mapToDouble(surrogate::logWeight))
                .toArray();
    }
}
