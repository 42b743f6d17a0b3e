package io.beamsstream.analysis.posterior;

import io.beamsstream.analysis.posterior.ParticleState.Behind;
import io.beamsstream.analysis.posterior.ParticleState.Current;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.sampler.SmcSampler;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * All of a posterior's slow work: it turns particles in any state into fresh ones for a snapshot of the objects. Current ones
 * are refreshed, those that are behind catch up first, and any others are built again.
 */
final class SamplerJob<T extends FittedObject> {
    sealed interface Outcome {}

    /** @param builtBecause the cause if the particles are new, and null if the old ones were moved */
    record Done(
            SmcSampler sampler,
            @Nullable String builtBecause,
            @Nullable BestFit bestFit) implements Outcome {}

    record Failed(RuntimeException failure) implements Outcome {}

    final ParticleState<T> from;
    final SamplerRun<T> run;

    /** From the snapshot on. The posterior adds to it. */
    final PendingChanges<T> since;

    /** How many it will end with. */
    int particles;

    private final SamplingStrategy strategy;
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private volatile boolean cancelled;

    /** Nobody else may go on adding to the changes that {@code from} has missed. */
    SamplerJob(
            PosteriorDefinition<T> definition,
            ParticleState<T> from,
            Evaluator evaluator,
            UniformRandomProvider random,
            IntConsumer progress) {
        this.from = from;
        strategy = definition.strategy();
        since = new PendingChanges<>(definition.objects(), strategy.costs().followedShare());
        run = new SamplerRun<>(
                new LogLikelihoods<>(definition.model(), evaluator, () -> cancelled),
                strategy.move(),
                random,
                progress);
    }

    SamplerJob<T> start(Executor executor, int particles, boolean wantsBestFit) {
        this.particles = particles;
        outcome.completeAsync(
                () -> {
                    try {
                        return sample(particles, wantsBestFit);
                    } catch (RuntimeException failure) {
                        return new Failed(failure);
                    }
                },
                executor);
        return this;
    }

    /** @param deadline on the clock of {@link System#nanoTime} */
    void await(long deadline) {
        outcome.thenApply(done -> true)
                .completeOnTimeout(false, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
                .join();
    }

    boolean isDone() {
        return outcome.isDone();
    }

    Outcome outcome() {
        return outcome.join();
    }

    void cancel() {
        cancelled = true;
    }

    private Done sample(int particles, boolean wantsBestFit) {
        SmcSampler sampler = null;
        String cause = from.cause();
        if (from instanceof Current<T> current) {
            sampler = current.sampler().copy(run);
        } else if (from instanceof Behind<T> behind) {
            sampler = behind.sampler().copy(run);
            sampler.resizeAtNextRefresh(particles);
            if (!strategy.costs().tempers() || !run.catchUp(sampler, behind.missed())) {
                sampler = null;
                cause = RebuildPolicy.afterTooManySteps(
                        strategy.costs(), !behind.missed().removed.isEmpty());
            }
        }
        SmcSampler fresh = sampler == null
                ? strategy.build(run, since.before, particles)
                : run.refresh(sampler, since.before, particles);
        return new Done(
                fresh,
                sampler == null ? cause : null,
                wantsBestFit ? BestFit.near(fresh, strategy, run.holding(since.before), run.random) : null);
    }
}
