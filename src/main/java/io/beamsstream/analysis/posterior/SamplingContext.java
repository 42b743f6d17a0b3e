package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.Evaluator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/**
 * What every analysis of one catalogue shares.
 *
 * @param background for slow work during live updates; null to do it on the spot, which is repeatable
 */
@Internal
public record SamplingContext(
        SamplerSpec sampler, Evaluator evaluator, @Nullable Evaluator background, Inference.Listener listener) {
    /** Each chunk of arrivals adds this share to the objects held, so that it seldom needs more than one refresh. */
    private static final int CHUNK_DIVISOR = 8;

    /** The posterior of a handful of objects has many peaks, and costs more to follow than tempering this many in. */
    private static final int FIRST_CHUNK = 256;

    public static int chunkAfter(int held) {
        return held < RebuildPolicy.SETTLED_SIZE ? FIRST_CHUNK - held : held / CHUNK_DIVISOR;
    }

    /** A stream of its own for each purpose, so that adding an analysis changes no other. */
    public UniformRandomProvider random(String purpose, long round) {
        long seed = RandomSource.SPLIT_MIX_64.create(sampler.seed()).nextLong();
        return RandomSource.XO_SHI_RO_256_PP.create(seed ^ ((long) purpose.hashCode() << 32) ^ round);
    }
}
