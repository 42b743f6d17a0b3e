package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.analysis.posterior.ParticleState.Current;
import io.beamsstream.analysis.posterior.ParticleState.Stale;
import io.beamsstream.analysis.posterior.ParticleState.Unbuilt;
import io.beamsstream.analysis.posterior.RefreshPolicy.Timing;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A posterior kept current by sequential Monte Carlo, in the steps of {@code docs/model.md}: reweight, temper, refresh and
 * rebuild. {@link RefreshPolicy} and {@link RebuildPolicy} say when.
 */
@Internal
public final class ParticlePosterior<T extends FittedObject> implements Posterior<T> {
    private final Target<T> target;
    private final ObjectColumns<T> objects;
    private final SamplingContext context;
    private final LogLikelihoods<T> likelihoods;
    private final LogLikelihood held;
    private final UniformRandomProvider random;
    private final RefreshPolicy refreshPolicy;
    private final RebuildPolicy rebuildPolicy;
    private final SamplerHistory history = new SamplerHistory();

    private ParticleState state;
    private SmcSampler sampler;
    private long generation;

    /** How many objects a refresh passes over while a change is being tempered in. Zero between changes. */
    private int objectsInChange;

    private @Nullable BackgroundRun<T> background;
    private @Nullable BestFit bestFit;
    private @Nullable PosteriorSamples<T> pooled;

    /** The particles where they now are, under any weights. It keeps what depends on their places alone. */
    private @Nullable PosteriorSamples<T> placed;

    /** Builds at the first {@link #maintain}. The state says why. */
    public ParticlePosterior(Target<T> target, SamplingContext context, ParticleState state) {
        this(target, context, state, 0);
    }

    /** Resumes from a checkpoint of the same model. */
    public ParticlePosterior(Target<T> target, SamplingContext context, Checkpoint saved) {
        this(target, context, new Current(), saved.tally().refreshes() + 1);
        ParticleRows rows = new ParticleRows(saved.particles());
        sampler = new SmcSampler(
                target.model().prior(),
                target.move(),
                rows.points,
                rows.weightOffsets,
                rows.storedIfStillRight(held),
                this::refreshed);
        history.resume(saved.tally());
        refreshPolicy.inferChanges(essShare());
        state = rebuildPolicy.resume(saved.tally(), essShare());
    }

    private ParticlePosterior(Target<T> target, SamplingContext context, ParticleState state, long round) {
        this.target = target;
        this.context = context;
        this.state = state;
        objects = target.objects();
        likelihoods = new LogLikelihoods<>(target.model(), context.evaluator());
        held = likelihoods.holding(objects);
        random = context.random(target.name(), round);
        rebuildPolicy = RebuildPolicy.of(target.model());
        refreshPolicy = new RefreshPolicy(
                context.sampler(),
                context.background() != null,
                target.model().likelihood().isMultimodal(),
                System::nanoTime);
        sampler = SmcSampler.fromPrior(target.model().prior(), target.move(), 1, random, this::refreshed);
    }

    /** Reweights, and tempers if it must. */
    @Override
    public void absorb(ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode) {
        boolean removing = !removed.isEmpty();
        pooled = null;
        objectsInChange = objects.size() + added.size() + removed.size();
        refreshPolicy.changed(Math.max(added.size(), removed.size()));
        rebuildPolicy.removals += removed.size();
        if (state instanceof Current && objects.isEmpty()) {
            state = new Unbuilt();
        } else if (state instanceof Current && removing && !refreshPolicy.canDefer(mode, objects.size())) {
            state = rebuildPolicy.stateAt(objects.size() + added.size() - removed.size());
        }
        if (state instanceof Current) {
            state = rebuildPolicy.stateBefore(Math.max(added.size(), removed.size()), objects.size());
        }
        if (!(state instanceof Current)) {
            return;
        }
        if (background != null) {
            background.follow(added, removed);
        }
        sampler.resizeAtNextRefresh(refreshPolicy.particles(mode, objects.size()));
        sampler.setEssFloor(refreshPolicy.essFloor(
                mode,
                objects.size(),
                removing,
                background != null && target.model().likelihood().hasGradient()));
        LogLikelihood change = (placed == null ? likelihoods : new LogLikelihoods<>(placed.model, context.evaluator()))
                .ofChange(added, removed);
        if (!sampler.absorb(held, change, rebuildPolicy.refreshLimit(objects.size(), removing), random)) {
            state = RebuildPolicy.afterTooManySteps(removing);
        } else if (bestFit != null) {
            bestFit = bestFit.after(change);
        }
    }

    /** Rebuilds and refreshes, on the spot or in the background. */
    @Override
    public void maintain(UpdateMode mode) {
        objectsInChange = 0;
        boolean deferring = refreshPolicy.canDefer(mode, objects.size());
        collectBackgroundRun(deferring);
        int particles = refreshPolicy.particles(mode, objects.size());
        sampler.resizeAtNextRefresh(particles);

        ParticleState outlook = state instanceof Current ? rebuildPolicy.stateAt(objects.size()) : state;
        if (!(outlook instanceof Current) && !(state instanceof Current && deferring)) {
            rebuild(outlook, particles);
            outlook = state;
        }

        Timing timing = refreshPolicy.timing(
                mode,
                objects.size(),
                new RefreshPolicy.Particles(sampler.size(), sampler.effectiveSize(), sampler::widening));
        if (timing == Timing.NOW) {
            sampler.refresh(held, random);
        } else if (background == null && (outlook instanceof Stale || timing == Timing.IN_BACKGROUND)) {
            background = startInBackground(outlook);
        }

        if (mode == UpdateMode.FINAL && pooled == null) {
            pooled = samples().pooledWith(() -> {
                sampler.refresh(held, random);
                return samples();
            });
        }
    }

    @Override
    public boolean isOverdue() {
        return background != null ? background.isDone() : refreshPolicy.isOverdue(sampler.size());
    }

    @Override
    public long generation() {
        return generation;
    }

    @Override
    public PosteriorSamples<T> samples() {
        if (pooled != null) {
            return pooled;
        }
        if (placed == null) {
            double[][] points = sampler.points();
            placed = new PosteriorSamples<>(
                    target.model().preparedFor(points), points, sampler.weights(), sampler.logLikelihoods());
        }
        return placed.reweighted(sampler.weights(), sampler.logLikelihoods());
    }

    @Override
    public void describe(ObjectNode estimate) {
        estimate.put("logEvidence", logEvidence());
        history.describe(estimate.putObject("diagnostics")
                .put("sampler", SamplerSpec.Method.SMC.toString())
                .put("ess", sampler.effectiveSize())
                .put("particles", sampler.size()));
    }

    @Override
    public void abandon() {
        if (background != null) {
            background.cancel();
            background = null;
        }
    }

    public double logEvidence() {
        return sampler.logEvidence();
    }

    /** The greatest log likelihood: sought after each refresh, and until the next that point's or a particle's. */
    public double bestLogLikelihood() {
        if (bestFit == null) {
            bestFit = BestFit.near(
                    sampler, target.model(), held, context.random(target.name() + " peak", history.refreshes()));
        }
        return Arrays.stream(sampler.logLikelihoods()).reduce(bestFit.logLikelihood(), Math::max);
    }

    public Checkpoint checkpoint(String settings) {
        return new Checkpoint(settings, history.tally(rebuildPolicy), ParticleRows.of(sampler));
    }

    private void rebuild(ParticleState cause, int particles) {
        announce(cause);
        SamplerRun<T> run = new SamplerRun<>(likelihoods, target.move(), random);
        SmcSampler built = run.build(
                objects, particles, done -> context.listener().progressed(target.name(), done, objects.size()));
        adopt(built, run, cause, objects.size());
    }

    /** Refreshes particles that are current, and rebuilds any others. */
    private BackgroundRun<T> startInBackground(ParticleState cause) {
        announce(cause);
        return new BackgroundRun<>(
                target,
                sampler.copy(this::refreshed),
                cause,
                bestFit != null,
                Objects.requireNonNull(context.background()),
                context.random(target.name(), random.nextLong()));
    }

    /** Catches its particles up on what arrived meanwhile. A refresh that has been left too far behind is just dropped. */
    private void collectBackgroundRun(boolean deferring) {
        BackgroundRun<T> job = background;
        if (job != null && !(state instanceof Current && deferring)) {
            abandon();
        } else if (job != null && job.isDone()) {
            background = null;
            BackgroundRun.Result result = job.result();
            LogLikelihood change = likelihoods.ofChange(job.added, job.removed);
            int limit = job.cause instanceof Current ? 0 : RebuildPolicy.REFRESHES_PER_ARRIVAL;
            if (result.sampler().absorb(likelihoods.holding(job.snapshot), change, limit, random)) {
                adopt(result.sampler(), job.run, job.cause, job.snapshot.size());
                refreshPolicy.setChanges(Math.max(job.added.size(), job.removed.size()));
                bestFit = result.bestFit() == null ? null : result.bestFit().after(change);
            } else {
                state = job.cause;
            }
        }
    }

    private void announce(ParticleState cause) {
        if (cause instanceof Stale stale) {
            context.listener().rebuilding(target.name(), objects.size(), stale.reason());
        }
    }

    private void adopt(SmcSampler renewed, SamplerRun<T> run, ParticleState cause, int objectsSeen) {
        sampler = renewed.copy(this::refreshed);
        if (run.refreshes > 0) {
            noteRefreshes(run.refreshes, run.acceptance, run.moved, run.nanos);
        }
        if (!(cause instanceof Current)) {
            rebuildPolicy.built(objectsSeen, run.work);
        }
        if (cause instanceof Stale stale) {
            history.rebuilt(stale.reason());
        }
        state = new Current();
        particlesMoved();
        refreshPolicy.inferChanges(essShare());
    }

    private void refreshed(double passes, double acceptance, double moved, long nanos) {
        noteRefreshes(1, acceptance, moved, nanos);
        rebuildPolicy.forcedWork += passes * objectsInChange;
        // A refresh in the middle of a change leaves the rest of that change in the weights.
        refreshPolicy.setChanges(objectsInChange > 0 ? 1 : 0);
    }

    private void noteRefreshes(long times, double acceptance, double moved, long nanos) {
        context.listener().refreshed(target.name(), nanos);
        history.refreshed(times, acceptance, moved);
        refreshPolicy.refreshed();
        particlesMoved();
    }

    private void particlesMoved() {
        generation++;
        bestFit = null;
        pooled = null;
        placed = null;
    }

    private double essShare() {
        return sampler.effectiveSize() / sampler.size();
    }
}
