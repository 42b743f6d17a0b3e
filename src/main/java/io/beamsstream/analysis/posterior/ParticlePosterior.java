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

    /** Since the background's snapshot. With no work there, those that the particles lack, if they can still catch up. */
    private @Nullable PendingChanges<T> pending;

    private int lag;

    /** Zero until particles have been built or resumed. */
    private int objectsInParticles;

    private boolean wantsBestFit;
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
        objectsInParticles = state instanceof Current ? objects.size() : 0;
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
                target.leading(),
                target.model().likelihood().isMultimodal(),
                System::nanoTime);
        sampler = SmcSampler.fromPrior(target.model().prior(), target.move(), 1, random, this::refreshed);
    }

    /** Reweights, and tempers if it must. A change that it cannot take in now is left to {@link #maintain}. */
    @Override
    public void absorb(ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode) {
        int changes = Math.max(added.size(), removed.size());
        pooled = null;
        objectsInChange = objects.size() + added.size() + removed.size();
        refreshPolicy.changed(changes);
        rebuildPolicy.removals += removed.size();
        if (lag == 0 && state instanceof Current && absorbNow(added, removed, mode)) {
            objectsInParticles += added.size() - removed.size();
        } else {
            lag += changes;
            pending = pending == null && state instanceof Current ? new PendingChanges<>(objects) : pending;
        }
        if (pending != null) {
            pending.add(added, removed);
        }
    }

    /** Rebuilds and refreshes, on the spot or in the background. */
    @Override
    public void maintain(UpdateMode mode, long deadline) {
        objectsInChange = 0;
        if (background != null && !isWorthFinishing(background, mode)) {
            abandon();
        }
        collectBackgroundRun();
        int particles = refreshPolicy.particles(mode, objects.size());
        sampler.resizeAtNextRefresh(particles);
        ParticleState outlook = outlook();
        if (background == null && (lag > 0 || !(outlook instanceof Current))) {
            if (canLag(mode)) {
                // Particles that still stand for the objects go on following a live stream, which costs little.
                state = mode == UpdateMode.LIVE ? state : outlook;
                startInBackground(outlook, particles).await(deadline);
                collectBackgroundRun();
            } else {
                rebuild(outlook instanceof Current ? new Unbuilt() : outlook, particles);
            }
        }
        if (lag == 0 && state instanceof Current) {
            refreshIfDue(mode, particles, deadline);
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
        return background != null ? background.isDone() : lag > 0 || refreshPolicy.isOverdue(sampler.size());
    }

    @Override
    public int lag() {
        return lag;
    }

    @Override
    public int objects() {
        return objectsInParticles;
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
                .put("particles", sampler.size())
                .put("lag", lag));
    }

    @Override
    public void abandon() {
        if (background != null) {
            background.cancel();
            background = null;
            pending = null;
        }
    }

    public double logEvidence() {
        return sampler.logEvidence();
    }

    /** The greatest log likelihood: sought after each refresh, and until the next that point's or a particle's. */
    public double bestLogLikelihood() {
        wantsBestFit = true;
        if (bestFit == null) {
            bestFit = BestFit.near(
                    sampler, target.model(), held, context.random(target.name() + " peak", history.refreshes()));
        }
        return Arrays.stream(sampler.logLikelihoods()).reduce(bestFit.logLikelihood(), Math::max);
    }

    public Checkpoint checkpoint(String settings) {
        return new Checkpoint(settings, history.tally(rebuildPolicy), ParticleRows.of(sampler));
    }

    /** Leaves the particles as they were if it fails, and says in the state whether they could still catch up. */
    private boolean absorbNow(ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode) {
        boolean removing = !removed.isEmpty();
        if (objects.isEmpty()) {
            state = new Unbuilt();
        } else if (removing && !refreshPolicy.canDefer(mode, objects.size())) {
            state = rebuildPolicy.stateAt(objects.size() + added.size() - removed.size());
        }
        if (state instanceof Current) {
            state = rebuildPolicy.stateBefore(Math.max(added.size(), removed.size()), objects.size());
        }
        if (!(state instanceof Current)) {
            return false;
        }
        SmcSampler trial = sampler.copy(this::refreshed);
        trial.resizeAtNextRefresh(refreshPolicy.particles(mode, objects.size()));
        trial.setEssFloor(refreshPolicy.essFloor(
                mode,
                objects.size(),
                removing,
                background != null && target.model().likelihood().hasGradient()));
        LogLikelihood change = (placed == null ? likelihoods : new LogLikelihoods<>(placed.model, context.evaluator()))
                .ofChange(added, removed);
        // Among a few objects, any arrival may take many steps, which the stream should not wait for.
        boolean tempers = (target.leading() && objects.size() >= RebuildPolicy.SETTLED_SIZE) || !canLag(mode);
        if (!trial.absorb(held, change, tempers ? rebuildPolicy.refreshLimit(objects.size(), removing) : 0, random)) {
            state = tempers ? RebuildPolicy.afterTooManySteps(removing) : state;
            return false;
        }
        sampler = trial;
        bestFit = bestFit == null ? null : bestFit.after(change);
        return true;
    }

    private boolean canLag(UpdateMode mode) {
        return refreshPolicy.canLag(mode, Math.min(objectsInParticles, objects.size()));
    }

    private boolean isWorthFinishing(BackgroundRun<T> job, UpdateMode mode) {
        boolean needed = lag > 0 || refreshPolicy.canDefer(mode, objects.size());
        return canLag(mode) && (job.isRebuild || (state instanceof Current && needed));
    }

    /** Whether the particles, caught up if they lag, would do as well as new ones. */
    private ParticleState outlook() {
        ParticleState outlook = state instanceof Current ? rebuildPolicy.stateAt(objects.size()) : state;
        return outlook instanceof Current ? rebuildPolicy.stateBefore(lag, objectsInParticles) : outlook;
    }

    private void refreshIfDue(UpdateMode mode, int particles, long deadline) {
        Timing timing = refreshPolicy.timing(
                mode,
                objects.size(),
                new RefreshPolicy.Particles(sampler.size(), sampler.effectiveSize(), sampler::widening));
        if (timing == Timing.NOW) {
            sampler.refresh(held, random);
        } else if (timing == Timing.IN_BACKGROUND && background == null) {
            startInBackground(state, particles).await(deadline);
            collectBackgroundRun();
        }
    }

    private void rebuild(ParticleState cause, int particles) {
        announce(cause);
        SamplerRun<T> run = new SamplerRun<>(likelihoods, target.move(), random);
        SmcSampler built = run.build(
                objects, particles, done -> context.listener().progressed(target.name(), done, objects.size()));
        adopt(built, run, cause, objects.size());
    }

    /** The stream lags while the leading posterior waits, so that has every core and does not queue behind the others. */
    private BackgroundRun<T> startInBackground(ParticleState cause, int particles) {
        announce(cause);
        boolean urgent = target.leading() && (lag > 0 || !(state instanceof Current));
        background = new BackgroundRun<>(
                target,
                sampler.copy(this::refreshed),
                particles,
                pending,
                cause,
                wantsBestFit,
                urgent ? context.evaluator() : Objects.requireNonNull(context.background()),
                context.random(target.name(), random.nextLong()));
        pending = background.since;
        return background;
    }

    /** Reweights its particles by what changed meanwhile. If that is too much, they lag by it, unless the old ones are better. */
    private void collectBackgroundRun() {
        BackgroundRun<T> job = background;
        if (job == null || !job.isDone()) {
            return;
        }
        BackgroundRun.Result result = job.result();
        PendingChanges<T> since = job.since;
        abandon();
        LogLikelihood change = likelihoods.ofChange(since.added, since.removed);
        SmcSampler reweighted = result.sampler().copy(this::refreshed);
        boolean caughtUp = reweighted.absorb(likelihoods.holding(since.before), change, 0, random);
        if (!caughtUp && lag == 0 && result.cause() instanceof Current) {
            return;
        }
        if (!job.isRebuild) {
            announce(result.cause());
        }
        adopt(caughtUp ? reweighted : result.sampler(), job.run, result.cause(), since.before.size());
        refreshPolicy.setChanges(since.count);
        bestFit = caughtUp && result.bestFit() != null ? result.bestFit().after(change) : null;
        if (!caughtUp) {
            pending = since;
            lag = since.count;
            objectsInParticles = since.before.size();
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
        pending = null;
        lag = 0;
        objectsInParticles = objects.size();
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
