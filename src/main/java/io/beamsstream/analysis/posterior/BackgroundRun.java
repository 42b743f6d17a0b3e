package io.beamsstream.analysis.posterior;

import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.SmcSampler;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A refresh or rebuild on other threads, against a snapshot, with the changes that it will have to catch up on. */
final class BackgroundRun<T extends FittedObject> {
    /** Both for the snapshot. */
    record Result(SmcSampler sampler, @Nullable BestFit bestFit) {}

    final ObjectColumns<T> snapshot;
    final ObjectColumns<T> added;
    final ObjectColumns<T> removed;
    final SamplerRun<T> run;

    /** Particles that are current are refreshed, and any others are rebuilt. */
    final ParticleState cause;

    private final CompletableFuture<Result> result;
    private volatile boolean cancelled;

    BackgroundRun(
            Target<T> target,
            SmcSampler start,
            ParticleState cause,
            boolean wantsBestFit,
            Evaluator evaluator,
            UniformRandomProvider random) {
        this.cause = cause;
        snapshot = target.objects().snapshot();
        added = snapshot.sameLayout(List.of());
        removed = snapshot.sameLayout(List.of());
        LogLikelihoods<T> likelihoods = new LogLikelihoods<>(target.model(), evaluator, () -> cancelled);
        run = new SamplerRun<>(likelihoods, target.move(), random);
        result = evaluator.later(() -> {
            SmcSampler sampler = cause instanceof ParticleState.Current
                    ? run.refresh(start, snapshot)
                    : run.build(snapshot, start.size(), done -> {});
            return new Result(
                    sampler,
                    wantsBestFit ? BestFit.near(sampler, target.model(), likelihoods.holding(snapshot), random) : null);
        });
    }

    void follow(ObjectColumns<T> moreAdded, ObjectColumns<T> moreRemoved) {
        added.addAll(moreAdded);
        removed.addAll(moreRemoved);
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
