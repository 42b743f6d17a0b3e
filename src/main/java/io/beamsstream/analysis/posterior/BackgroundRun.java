package io.beamsstream.analysis.posterior;

import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.HubbleDiagram;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A renewal made on other threads against a snapshot, with the changes that it will have to catch up on. */
final class BackgroundRun {
    /** Both for the snapshot. */
    record Result(SmcSampler sampler, @Nullable BestFit bestFit) {}

    final HubbleDiagram snapshot;
    final HubbleDiagram added = new HubbleDiagram();
    final HubbleDiagram removed = new HubbleDiagram();
    final SamplerRun renewal;

    /** Null for a refresh. */
    final @Nullable String rebuildReason;

    private final BeamsModel model;
    private final Evaluator evaluator;
    private final CompletableFuture<Result> result;
    private volatile boolean cancelled;

    BackgroundRun(
            BeamsModel model,
            HubbleDiagram diagram,
            Evaluator evaluator,
            UniformRandomProvider random,
            @Nullable String rebuildReason,
            boolean wantsBestFit,
            BiFunction<SamplerRun, HubbleDiagram, SmcSampler> work) {
        this.model = model;
        this.evaluator = evaluator;
        this.rebuildReason = rebuildReason;
        snapshot = diagram.snapshot();
        renewal = new SamplerRun(model, this::likelihood, random);
        result = evaluator.later(() -> {
            SmcSampler sampler = work.apply(renewal, snapshot);
            return new Result(
                    sampler, wantsBestFit ? BestFit.near(sampler, model, likelihood(snapshot), random) : null);
        });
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

    private LogLikelihood likelihood(HubbleDiagram objects) {
        return points -> {
            if (cancelled) {
                throw new CancellationException();
            }
            return evaluator.likelihood(model, objects).at(points);
        };
    }
}
