package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.analysis.posterior.ParticleState.Behind;
import io.beamsstream.analysis.posterior.ParticleState.Built;
import io.beamsstream.analysis.posterior.ParticleState.Current;
import io.beamsstream.analysis.posterior.ParticleState.Unbuilt;
import io.beamsstream.analysis.posterior.RefreshPolicy.Timing;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SamplingException;
import io.beamsstream.sampler.SmcSampler;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A posterior kept current by sequential Monte Carlo. It reweights its particles as the objects change, and leaves everything
 * slower to a {@link SamplerJob}. {@link ParticleState} says what the particles are worth, and {@link RefreshPolicy} and
 * {@link RebuildPolicy} say when a job is due.
 */
@Internal
public final class ParticlePosterior<T extends FittedObject> {
    /** The writer kept more, so this little means that the likelihood is no longer the one it used. */
    private static final double CREDIBLE_ESS_SHARE = 0.25;

    /** The same objects would fail again, so the next job waits for a change. */
    private record Failure(RuntimeException exception, boolean objectsChanged) {}

    private final PosteriorDefinition<T> definition;
    private final ObjectColumns<T> objects;
    private final SamplingContext context;
    private final LogLikelihoods<T> likelihoods;
    private final UniformRandomProvider random;
    private final SamplingStrategy.Costs costs;
    private final RefreshPolicy refreshPolicy;
    private final RebuildPolicy rebuildPolicy;
    private final SamplerHistory history = new SamplerHistory();

    private ParticleState<T> state;

    /** The one in the background. */
    private @Nullable SamplerJob<T> job;

    /** Of the last job, until one succeeds. */
    private @Nullable Failure failure;

    /** Whether a stored estimate of these settings is still being served, which a build in the background would withdraw. */
    private boolean hasStoredEstimate;

    private long generation;
    private boolean wantsBestFit;
    private @Nullable BestFit bestFit;
    private @Nullable PosteriorSamples<T> pooled;

    /** The particles where they now are, under any weights. It keeps what depends on their places alone. */
    private @Nullable PosteriorSamples<T> placed;

    /** The first {@link #maintain} starts its build. The cause is empty unless that counts as a rebuild. */
    public ParticlePosterior(PosteriorDefinition<T> definition, SamplingContext context, String cause) {
        this(definition, context, cause, 0);
    }

    /** Resumes from a checkpoint of the same model, if that fits the objects. */
    public ParticlePosterior(PosteriorDefinition<T> definition, SamplingContext context, Checkpoint saved) {
        this(
                definition,
                context,
                "the stored particles do not fit the stored catalogue",
                saved.tally().refreshes() + 1);
        history.resume(saved.tally());
        rebuildPolicy.resume(saved.tally());
        ParticleRows rows = new ParticleRows(saved.particles());
        SmcSampler sampler = new SmcSampler(
                definition.model().prior(),
                definition.strategy().move(),
                rows.points,
                rows.weightOffsets,
                rows.storedIfStillRight(likelihoods.holding(objects)),
                newRun());
        refreshPolicy.setChanges(0, sampler);
        if (sampler.effectiveSize() >= CREDIBLE_ESS_SHARE * sampler.size()) {
            state = new Current<>(sampler, objects.size());
        } else {
            hasStoredEstimate = true;
        }
    }

    private ParticlePosterior(PosteriorDefinition<T> definition, SamplingContext context, String cause, long round) {
        this.definition = definition;
        this.context = context;
        state = new Unbuilt<>(cause);
        objects = definition.objects();
        likelihoods = new LogLikelihoods<>(definition.model(), context.evaluator);
        random = context.random(definition.name(), round);
        // Every release has begun with this draw, so a seed keeps its results.
        definition.model().prior().draw(random);
        costs = definition.strategy().costs();
        rebuildPolicy = new RebuildPolicy(costs);
        refreshPolicy = new RefreshPolicy(
                context.sampler, definition.strategy()::pilotParticles, definition.leading(), System::nanoTime);
    }

    /** Takes in a change that is about to be made to the objects. One that would take long is left to {@link #maintain}. */
    public void absorb(ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode) {
        pooled = null;
        failure = failure == null ? null : new Failure(failure.exception, true);
        refreshPolicy.changed(Math.max(added.size(), removed.size()));
        rebuildPolicy.removals += removed.size();
        if (job != null) {
            job.since.add(added, removed);
        }
        state = state instanceof Current<T> current
                ? follow(current, added, removed, mode)
                : state.missing(objects, added, removed);
    }

    /**
     * Collects a job that has ended, and starts any that is due. The objects must be up to date.
     *
     * @param deadline until when it may wait for a job in the background, on the clock of {@link System#nanoTime}
     */
    public void maintain(UpdateMode mode, long deadline) {
        if (job != null && !isWorthFinishing(job, mode)) {
            abandon();
        }
        collect(mode);
        ParticleState<T> outlook = outlook(state);
        if (job == null && mayStart() && !(outlook instanceof Current)) {
            if (mode == UpdateMode.CATCHING_UP
                    && canLag(mode)
                    && outlook instanceof Built<T> built
                    && rebuildPolicy.putsOff(built.lag(), built.objects())) {
                state = outlook;
            } else {
                run(outlook, mode, deadline);
            }
        }
        if (state instanceof Current<T> current) {
            SmcSampler sampler = current.sampler();
            Timing timing = refreshPolicy.timing(
                    mode,
                    canLag(mode),
                    objects.size(),
                    new RefreshPolicy.Particles(sampler.size(), sampler.effectiveSize(), sampler::widening));
            if (timing == Timing.NOW) {
                runNow(current, mode);
            } else if (timing == Timing.IN_BACKGROUND && job == null) {
                run(current, mode, deadline);
            }
        }
        if (mode == UpdateMode.FINAL && pooled == null && failure == null) {
            Supplier<PosteriorSamples<T>> nextRound = () -> {
                runNow(state, mode);
                return samples();
            };
            // Among dozens of parameters one always has a tail, and a round then costs as much as a build.
            pooled = samples().pooledWith(nextRound, costs.tempers());
        }
    }

    /** Whether {@link #maintain} has work to do though the objects have not changed. */
    public boolean isOverdue() {
        if (job != null) {
            return job.isDone();
        }
        return mayStart()
                && (!(state instanceof Current)
                        || refreshPolicy.isOverdue(sampler().size()));
    }

    /** Gives up any job in the background. */
    public void abandon() {
        if (job != null) {
            job.cancel();
            job = null;
        }
    }

    /** Whether it has particles, without which nothing below {@link #failure} may be asked. */
    public boolean isBuilt() {
        return state instanceof Built;
    }

    /** Whether it has particles, and they lack no change. */
    public boolean isUpToDate() {
        return state instanceof Built<T> built && built.lag() == 0;
    }

    /** Why the last job failed, if it did. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure)
                .map(last -> definition.name() + " cannot be sampled: " + SamplingException.reason(last.exception));
    }

    /** Rises whenever the particles move. */
    public long generation() {
        return generation;
    }

    /** How many objects the particles are of. */
    public int objects() {
        return built().objects();
    }

    public double logEvidence() {
        return sampler().logEvidence();
    }

    public Posterior<T> snapshot() {
        ObjectNode fields = JsonNodeFactory.instance.objectNode().put("logEvidence", logEvidence());
        history.describe(fields.putObject("diagnostics")
                .put("sampler", SamplerSpec.Method.SMC.toString())
                .put("ess", sampler().effectiveSize())
                .put("particles", sampler().size())
                .put("lag", built().lag()));
        return new Posterior<>(samples(), objects(), generation, fields);
    }

    /** The greatest log likelihood: sought after each refresh, and until the next that point's or a particle's. */
    public double bestLogLikelihood() {
        wantsBestFit = true;
        if (bestFit == null) {
            bestFit = BestFit.near(
                    sampler(),
                    definition.strategy(),
                    likelihoods.holding(objects),
                    context.random(definition.name() + " peak", history.refreshes()));
        }
        return Arrays.stream(sampler().logLikelihoods()).reduce(bestFit.logLikelihood(), Math::max);
    }

    public Checkpoint checkpoint(String settings) {
        return new Checkpoint(settings, history.tally(rebuildPolicy), ParticleRows.of(sampler()));
    }

    /** Reweights, and tempers for a few steps if it must. */
    private ParticleState<T> follow(
            Current<T> current, ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode) {
        int held = objects.size();
        if (held == 0) {
            return new Unbuilt<>("");
        }
        int after = held + added.size() - removed.size();
        boolean removing = !removed.isEmpty();
        Optional<String> cause = rebuildPolicy
                .causeAt(after)
                .filter(unused -> removing && !refreshPolicy.canDefer(mode, canLag(mode)))
                .or(() -> rebuildPolicy.causeBefore(Math.max(added.size(), removed.size()), held));
        if (cause.isPresent()) {
            return current.givenUp(cause.get()).missing(objects, added, removed);
        }
        SamplerRun<T> run = newRun();
        SmcSampler trial = current.sampler().copy(run);
        trial.resizeAtNextRefresh(refreshPolicy.particles(mode, held));
        trial.setEssFloor(refreshPolicy.essFloor(mode, held, removing, job != null && !costs.tempers()));
        LogLikelihood change = (placed == null ? likelihoods : new LogLikelihoods<>(placed.model, context.evaluator))
                .ofChange(added, removed);
        // Among a few objects, any arrival may take many steps, which the stream should not wait for.
        boolean waits = (definition.leading() && held >= RebuildPolicy.SETTLED_SIZE) || !canLag(mode);
        boolean absorbed;
        try {
            absorbed = run.absorb(
                    trial,
                    likelihoods.holding(objects),
                    change,
                    held + added.size() + removed.size(),
                    waits ? rebuildPolicy.refreshLimit(held, removing) : 0);
        } catch (SamplingException leftToAJob) {
            absorbed = false;
        }
        rebuildPolicy.forcedWork += run.work;
        if (run.refreshes > 0) {
            record(run);
            particlesMoved();
            // The rest of the change is in the weights.
            refreshPolicy.setChanges(1, trial);
        }
        if (!absorbed) {
            String reason = RebuildPolicy.afterTooManySteps(costs, removing);
            return (waits ? current.givenUp(reason) : current).missing(objects, added, removed);
        }
        bestFit = bestFit == null ? null : bestFit.after(change);
        return new Current<>(trial, after);
    }

    /** These particles, unless new ones would be better than they are, or than they would be after catching up. */
    private ParticleState<T> outlook(ParticleState<T> particles) {
        if (particles instanceof Built<T> built && !(particles instanceof ParticleState.Stale)) {
            return rebuildPolicy
                    .causeAt(objects.size())
                    .or(() -> rebuildPolicy.causeBefore(built.lag(), built.objects()))
                    .map(built::givenUp)
                    .orElse(built);
        }
        return particles;
    }

    /** Whether the update may end while a job goes on. The posterior of no objects takes no time. */
    private boolean canLag(UpdateMode mode) {
        return !context.awaits(mode) && !objects.isEmpty();
    }

    private boolean mayStart() {
        return failure == null || failure.objectsChanged;
    }

    /**
     * A mere refresh is of no use to particles that have been given up, or that a large batch will refresh itself. Nor are a
     * backlog's few particles once it is over, if it costs a whole build to add the others.
     */
    private boolean isWorthFinishing(SamplerJob<T> running, UpdateMode mode) {
        boolean wantsRefresh =
                state instanceof Behind || (state instanceof Current && refreshPolicy.canDefer(mode, true));
        boolean tooFew = running.particles < refreshPolicy.particles(mode, objects.size())
                && !costs.tempers()
                && !running.isDone();
        return canLag(mode) && !tooFew && (wantsRefresh || !(running.from instanceof Current));
    }

    /** Runs a job, in the background if the update allows it. */
    private void run(ParticleState<T> from, UpdateMode mode, long deadline) {
        if (failure == null) {
            announce(from.cause());
        }
        if (!canLag(mode) || hasStoredEstimate) {
            hasStoredEstimate = false;
            runNow(from, mode);
            return;
        }
        // Current particles go on following a live stream meanwhile, which costs little.
        if (!(from instanceof Current) && !(state instanceof Current && mode == UpdateMode.LIVE)) {
            state = state.givenUp(from.cause());
        }
        // The main estimate waits for an urgent job, so that has every core and does not queue behind the others.
        boolean urgent = definition.leading() && !(state instanceof Current);
        Evaluator evaluator = urgent ? context.evaluator : Objects.requireNonNull(context.background);
        Executor queue = !urgent && (state instanceof Unbuilt || failure != null)
                ? context.longJobs
                : SamplingContext.queueOf(evaluator);
        job = new SamplerJob<>(
                        definition, from, evaluator, context.random(definition.name(), random.nextLong()), done -> {})
                .start(queue, refreshPolicy.particles(mode, objects.size()), wantsBestFit);
        if (failure == null) {
            job.await(deadline);
        }
        collect(mode);
    }

    private void runNow(ParticleState<T> from, UpdateMode mode) {
        IntConsumer progress = done -> context.listener.progressed(definition.name(), done, objects.size());
        finish(
                new SamplerJob<>(definition, from, context.evaluator, random, progress)
                        .start(Runnable::run, refreshPolicy.particles(mode, objects.size()), false),
                mode);
    }

    private void collect(UpdateMode mode) {
        SamplerJob<T> ended = job;
        if (ended != null && ended.isDone()) {
            job = null;
            finish(ended, mode);
        }
    }

    /** Reweights the job's particles by what changed meanwhile, and adopts them unless that would be a step back in time. */
    private void finish(SamplerJob<T> ended, UpdateMode mode) {
        PendingChanges<T> since = ended.since;
        if (!(ended.outcome() instanceof SamplerJob.Done done)) {
            fail(((SamplerJob.Failed) ended.outcome()).failure(), since.count > 0);
            return;
        }
        failure = null;
        record(ended.run);
        String cause = done.builtBecause();
        if (cause != null) {
            announce(cause.equals(ended.from.cause()) ? "" : cause);
            rebuildPolicy.built(since.before.size(), ended.run.work);
            history.rebuilt(cause);
        }
        LogLikelihood change = likelihoods.ofChange(since.added, since.removed);
        SmcSampler reweighted = done.sampler().copy(newRun());
        boolean caughtUp = since.count == 0
                || (since.areAllKept() && reweighted.absorb(likelihoods.holding(since.before), change, 0, random));
        Behind<T> behind = new Behind<>(done.sampler(), since);
        if (caughtUp || !(state instanceof Built<T> shown) || shown.lag() >= since.count) {
            state = caughtUp ? new Current<>(reweighted, objects.size()) : behind;
            particlesMoved();
            refreshPolicy.setChanges(since.count, sampler());
            bestFit = caughtUp && done.bestFit() != null ? done.bestFit().after(change) : null;
        } else if (!(ended.from instanceof Current)) {
            // The published particles have seen later objects, so these catch up out of sight.
            run(outlook(behind), mode, System.nanoTime());
        }
    }

    private void fail(RuntimeException exception, boolean objectsChanged) {
        Optional<String> before = failure();
        failure = new Failure(exception, objectsChanged);
        state = state.givenUp("the sampler had failed");
        if (!failure().equals(before)) {
            context.listener.failed(definition.name(), exception);
        }
    }

    private void announce(String cause) {
        if (!cause.isEmpty()) {
            context.listener.rebuilding(definition.name(), objects.size(), cause);
        }
    }

    private void record(SamplerRun<T> run) {
        if (run.refreshes > 0) {
            context.listener.refreshed(definition.name(), run.nanos);
            history.refreshed(run.refreshes, run.acceptance, run.moved);
            refreshPolicy.refreshed();
        }
    }

    private void particlesMoved() {
        generation++;
        bestFit = null;
        pooled = null;
        placed = null;
    }

    private PosteriorSamples<T> samples() {
        if (pooled != null) {
            return pooled;
        }
        SmcSampler sampler = sampler();
        if (placed == null) {
            double[][] points = sampler.points();
            placed = new PosteriorSamples<>(
                    definition.model().preparedFor(points), points, sampler.weights(), sampler.logLikelihoods());
        }
        return placed.reweighted(sampler.weights(), sampler.logLikelihoods());
    }

    private SamplerRun<T> newRun() {
        return new SamplerRun<>(likelihoods, definition.strategy().move(), random, done -> {});
    }

    private Built<T> built() {
        return (Built<T>) state;
    }

    private SmcSampler sampler() {
        return built().sampler();
    }
}
