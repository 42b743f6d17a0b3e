package io.beamsstream.analysis.posterior;

import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.SmcSampler;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Work on other threads that ends in fresh particles for a snapshot of the objects. */
final class BackgroundRun<T extends FittedObject> {
    /** @param cause current if the particles were only moved, and otherwise why they were built again */
    record Result(
            SmcSampler sampler,
            ParticleState cause,
            @Nullable BestFit bestFit) {}

    /** From the snapshot on. The posterior adds to it. */
    final PendingChanges<T> since;

    final SamplerRun<T> run;
    final boolean isRebuild;

    private final CompletableFuture<Result> result;
    private volatile boolean cancelled;

    /**
     * Particles that are current catch up and are refreshed, and any others are rebuilt.
     *
     * @param start a copy of its own, which will have this many {@code particles}
     * @param missed the changes that those particles lack, if any
     */
    BackgroundRun(
            Target<T> target,
            SmcSampler start,
            int particles,
            @Nullable PendingChanges<T> missed,
            ParticleState cause,
            boolean wantsBestFit,
            Evaluator evaluator,
            UniformRandomProvider random) {
        isRebuild = !(cause instanceof ParticleState.Current);
        since = new PendingChanges<>(target.objects());
        ObjectColumns<T> snapshot = since.before;
        LogLikelihoods<T> likelihoods = new LogLikelihoods<>(target.model(), evaluator, () -> cancelled);
        run = new SamplerRun<>(likelihoods, target.move(), random);
        result = evaluator.later(() -> {
            SmcSampler sampler = start.copy(run);
            sampler.resizeAtNextRefresh(particles);
            ParticleState state = isRebuild || missed == null ? cause : run.catchUp(sampler, missed);
            if (state instanceof ParticleState.Current) {
                sampler.refresh(likelihoods.holding(snapshot), random);
            } else {
                sampler = run.build(snapshot, particles, done -> {});
            }
            return new Result(
                    sampler,
                    state,
                    wantsBestFit ? BestFit.near(sampler, target.model(), likelihoods.holding(snapshot), random) : null);
        });
    }

    /** @param deadline on the clock of {@link System#nanoTime} */
    void await(long deadline) {
        result.thenApply(done -> true)
                .completeOnTimeout(false, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
                .join();
    }

    boolean isDone() {
        return result.isDone();
    }

    Result result() {
        return result.join();
    }

    void cancel() {
        cancelled = true;
    }
}
