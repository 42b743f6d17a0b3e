package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.Evaluator;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/** What every analysis of one catalogue shares. */
@Internal
public final class SamplingContext {
    /** Each chunk of arrivals adds this share to the objects held, so that it seldom needs more than one refresh. */
    private static final int CHUNK_DIVISOR = 8;

    /** The posterior of a handful of objects has many peaks, and costs more to follow than tempering this many in. */
    private static final int FIRST_CHUNK = 256;

    public final SamplerSpec sampler;
    public final Evaluator evaluator;
    final @Nullable Evaluator background;
    final SamplingListener listener;

    /** For builds that may take minutes, behind which no other job should wait. Its thread ends when it has none. */
    final Executor longJobs = onOneThread("beams-build");

    private final Executor sideJobs = onOneThread("beams-splits");

    /** @param background for slow work during live updates; null to wait for it, which is repeatable */
    public SamplingContext(
            SamplerSpec sampler, Evaluator evaluator, @Nullable Evaluator background, SamplingListener listener) {
        this.sampler = sampler;
        this.evaluator = evaluator;
        this.background = background;
        this.listener = listener;
    }

    public static int chunkAfter(int held) {
        return held < RebuildPolicy.SETTLED_SIZE ? FIRST_CHUNK - held : held / CHUNK_DIVISOR;
    }

    /** Runs work after all that the evaluator was given before. */
    static Executor queueOf(Evaluator evaluator) {
        return work -> {
            var unused = evaluator.later(() -> {
                work.run();
                return true;
            });
        };
    }

    /** Starts work that no estimate depends on, behind any such work of the other analyses. There must be a background. */
    public <R> CompletableFuture<R> aside(Function<Evaluator, R> work) {
        return CompletableFuture.supplyAsync(() -> work.apply(Objects.requireNonNull(background)), sideJobs);
    }

    private static Executor onOneThread(String name) {
        return new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Whether an update waits for all of its work. */
    public boolean awaits(UpdateMode mode) {
        return background == null || mode == UpdateMode.FINAL;
    }

    /** A stream of its own for each purpose, so that adding an analysis changes no other. */
    public UniformRandomProvider random(String purpose, long round) {
        long seed = RandomSource.SPLIT_MIX_64.create(sampler.seed()).nextLong();
        return RandomSource.XO_SHI_RO_256_PP.create(seed ^ ((long) purpose.hashCode() << 32) ^ round);
    }
}
