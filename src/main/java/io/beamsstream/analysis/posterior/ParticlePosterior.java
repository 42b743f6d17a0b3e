package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.HubbleDiagram;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A posterior kept current by sequential Monte Carlo: it decides when to reweight, refresh and rebuild. */
@Internal
public final class ParticlePosterior implements Posterior {
    /** Unless told a count, refresh once a quarter of the objects have changed, so that the cost per change is constant. */
    private static final int REFRESH_DIVISOR = 4;

    private static final int MIN_REFRESH_COUNT = 1000;

    /** Equal weights, but for rounding. */
    private static final double FRESH_ESS_SHARE = 0.999;

    /** In a large backlog. It saves a third of the refreshes, and the estimates on the way stand for a moment only. */
    private static final double HURRIED_ESS_SHARE = 1.0 / 3;

    /** The writer kept more, so this little means that the likelihood is no longer the one it used. */
    private static final double CREDIBLE_ESS_SHARE = 0.25;

    /** Weights cannot make tails where there are no particles, and the effective sample size does not show the lack. */
    private static final double TRUSTED_WIDENING = 0.1;

    /** A background refresh that starts here is done before the weights force one on the stream. */
    private static final double EARLY_ESS_SHARE = 0.65;

    private static final int MAX_POOLED = 8;

    /** A Gaussian needs 2. */
    private static final double KURTOSIS_PER_ROUND = 3;

    public final BeamsModel model;

    private final String name;
    private final HubbleDiagram diagram;
    private final SamplingContext context;
    private final LogLikelihood held;
    private final RebuildPolicy policy = new RebuildPolicy();
    private final UniformRandomProvider random;
    private SmcSampler sampler;

    private long refreshes;
    private long rebuilds;
    private long generation;
    private String lastRebuild = "";
    private double acceptance = 1;
    private double moved = 1;
    private long changesSinceRefresh;
    private long lastRefreshNanos = System.nanoTime();

    /** How many objects a refresh would now pass over, if it counts against the policy. */
    private int objectsUnderWay;

    /** Why the particles no longer follow the diagram; empty while they wait for their first objects. */
    private @Nullable String abandoned;

    private @Nullable BestFit bestFit;
    private @Nullable BackgroundRun underWay;
    private @Nullable PosteriorSamples pooled;

    /** Resumes from the checkpoint if there is one, and otherwise builds at the next {@link #maintain}. */
    public ParticlePosterior(
            String name, BeamsModel model, HubbleDiagram diagram, SamplingContext context, @Nullable Checkpoint saved) {
        this.name = name;
        this.model = model;
        this.diagram = diagram;
        this.context = context;
        held = context.evaluator().likelihood(model, diagram);
        random = context.random(name, saved == null ? 0 : saved.tally().refreshes() + 1);
        if (saved == null) {
            sampler = SmcSampler.fromPrior(model, 1, random, this::refreshed);
            abandoned = "";
            return;
        }
        PosteriorSamples stored = PosteriorSamples.of(model, saved);
        double[] offsets = saved.particles().stream()
                .mapToDouble(row -> row[row.length - 2])
                .toArray();
        sampler = new SmcSampler(model, stored.points, offsets, stored.recalledIfStill(held), this::refreshed);
        resume(saved.tally());
        double essShare = sampler.effectiveSize() / offsets.length;
        changesSinceRefresh = essShare < FRESH_ESS_SHARE ? 1 : 0;
        abandoned = essShare >= CREDIBLE_ESS_SHARE ? null : "the stored particles do not fit the stored catalogue";
    }

    public void abandon(String reason) {
        abandoned = reason;
    }

    @Override
    public void absorb(HubbleDiagram added, HubbleDiagram removed, UpdateMode pace) {
        pooled = null;
        policy.removals += removed.size();
        changesSinceRefresh += Math.max(added.size(), removed.size());
        objectsUnderWay = diagram.size() + added.size() + removed.size();
        if (abandoned == null && diagram.isEmpty()) {
            abandoned = "";
        } else if (abandoned == null && !removed.isEmpty() && !canDefer(pace)) {
            abandoned = policy.reasonToRebuild(diagram.size() + added.size() - removed.size());
        }
        if (abandoned != null) {
            return;
        }
        if (underWay != null) {
            underWay.added.addAll(added);
            underWay.removed.addAll(removed);
        }
        sampler.resizeAtNextRefresh(particlesFor(pace));
        boolean hurried =
                removed.isEmpty() && particlesFor(pace) < context.sampler().particles();
        sampler.setEssFloor(hurried ? HURRIED_ESS_SHARE : SmcSampler.ESS_FLOOR);
        LogLikelihood change = likelihood(added).minus(likelihood(removed));
        int patience = diagram.size() < RebuildPolicy.SETTLED_SIZE
                ? RebuildPolicy.REFRESHES_PER_CHUNK
                : RebuildPolicy.REFRESHES_PER_ARRIVAL;
        if (!sampler.absorb(held, change, removed.isEmpty() ? patience : RebuildPolicy.REFRESHES_PER_REMOVAL, random)) {
            abandoned =
                    (removed.isEmpty() ? "new objects" : "revised or removed objects") + " moved the posterior too far";
        } else if (bestFit != null) {
            bestFit = bestFit.after(change);
        }
    }

    @Override
    public void maintain(UpdateMode pace) {
        objectsUnderWay = 0;
        boolean deferring = canDefer(pace);
        if (underWay != null && (abandoned != null || !deferring)) {
            underWay.cancel();
            underWay = null;
        } else if (underWay != null && underWay.isDone()) {
            swapIn(underWay);
        }
        sampler.resizeAtNextRefresh(particlesFor(pace));
        String reason = abandoned != null ? abandoned : policy.reasonToRebuild(diagram.size());
        if (reason != null && (abandoned != null || !deferring)) {
            rebuild(reason, particlesFor(pace));
            reason = null;
        }
        int every = context.sampler().refreshEvery();
        int count = every > 0 ? every : Math.max(MIN_REFRESH_COUNT, diagram.size() / REFRESH_DIVISOR);
        boolean due = changesSinceRefresh >= (pace == UpdateMode.FINAL ? 1 : count) || isLate();
        if ((due && !deferring) || sampler.size() < particlesFor(pace) || hasWidened()) {
            sampler.refresh(held, random);
        } else if (deferring
                && underWay == null
                && (reason != null || due || sampler.effectiveSize() < EARLY_ESS_SHARE * sampler.size())) {
            underWay = startInBackground(reason);
        }
        if (pace == UpdateMode.FINAL && pooled == null) {
            pool();
        }
    }

    @Override
    public boolean isOverdue() {
        return underWay != null
                ? underWay.isDone()
                : isLate() || sampler.size() < context.sampler().particles();
    }

    @Override
    public long generation() {
        return generation;
    }

    @Override
    public PosteriorSamples samples() {
        return pooled != null
                ? pooled
                : new PosteriorSamples(model, sampler.points(), sampler.weights(), sampler.logLikelihoods());
    }

    @Override
    public void describe(ObjectNode estimate) {
        estimate.put("logEvidence", logEvidence());
        ObjectNode diagnostics = estimate.putObject("diagnostics")
                .put("sampler", SamplerSpec.Method.SMC.toString())
                .put("ess", sampler.effectiveSize())
                .put("particles", sampler.size())
                .put("refreshes", refreshes)
                .put("acceptance", acceptance)
                .put("moved", moved)
                .put("rebuilds", rebuilds);
        if (!lastRebuild.isEmpty()) {
            diagnostics.put("lastRebuild", lastRebuild);
        }
    }

    public double logEvidence() {
        return sampler.logEvidence();
    }

    /** The greatest log likelihood: sought after each refresh, and until the next that point's or a particle's. */
    public double bestLogLikelihood() {
        if (bestFit == null) {
            bestFit = BestFit.near(sampler, model, held, context.random(name + " peak", refreshes));
        }
        return Arrays.stream(sampler.logLikelihoods()).reduce(bestFit.logLikelihood(), Math::max);
    }

    public Checkpoint checkpoint(String settings) {
        double[][] points = sampler.points();
        double[] offsets = sampler.weightOffsets();
        double[] logLikelihoods = sampler.logLikelihoods();
        List<double[]> rows = new ArrayList<>();
        for (int i = 0; i < points.length; i++) {
            double[] row = Arrays.copyOf(points[i], points[i].length + 2);
            row[row.length - 2] = offsets[i];
            row[row.length - 1] = logLikelihoods[i];
            rows.add(row);
        }
        return new Checkpoint(
                settings,
                new Checkpoint.Tally(
                        refreshes,
                        rebuilds,
                        lastRebuild,
                        acceptance,
                        moved,
                        policy.removals,
                        policy.forcedWork,
                        policy.builtWith,
                        policy.buildPasses),
                rows);
    }

    private void resume(Checkpoint.Tally tally) {
        refreshes = tally.refreshes();
        rebuilds = tally.rebuilds();
        lastRebuild = tally.lastRebuild();
        acceptance = tally.acceptance();
        moved = tally.moved();
        policy.removals = tally.removals();
        policy.forcedWork = tally.forcedWork();
        policy.builtWith = tally.builtWith();
        policy.buildPasses = tally.buildPasses();
    }

    private boolean canDefer(UpdateMode pace) {
        return pace == UpdateMode.LIVE && context.background() != null && diagram.size() >= RebuildPolicy.SETTLED_SIZE;
    }

    private int particlesFor(UpdateMode pace) {
        int all = context.sampler().particles();
        return pace == UpdateMode.CATCHING_UP ? SamplerRun.scouts(model, diagram.size(), all) : all;
    }

    /** Fewer particles measure a width less well, and would otherwise refresh on noise. */
    private boolean hasWidened() {
        double noise = Math.sqrt((double) context.sampler().particles() / sampler.size());
        return sampler.widening() > 1 + TRUSTED_WIDENING * noise;
    }

    private boolean isLate() {
        Duration interval = context.sampler().refreshInterval();
        return changesSinceRefresh > 0
                && interval != null
                && System.nanoTime() - lastRefreshNanos >= interval.toNanos();
    }

    private void rebuild(String reason, int particles) {
        announceRebuild(reason);
        SamplerRun renewal = new SamplerRun(model, this::likelihood, random);
        adopt(
                renewal.build(diagram, particles, done -> context.listener().progressed(name, done, diagram.size())),
                renewal,
                reason,
                diagram.size());
    }

    /** @param rebuildReason null for a refresh */
    private BackgroundRun startInBackground(@Nullable String rebuildReason) {
        if (rebuildReason != null) {
            announceRebuild(rebuildReason);
        }
        SmcSampler start = sampler.copy(this::refreshed);
        return new BackgroundRun(
                model,
                diagram,
                Objects.requireNonNull(context.background()),
                context.random(name, random.nextLong()),
                rebuildReason,
                bestFit != null,
                (renewal, snapshot) -> rebuildReason == null
                        ? renewal.refresh(start, snapshot)
                        : renewal.build(snapshot, start.size(), done -> {}));
    }

    /** Catches the new particles up on what arrived meanwhile. A refresh that has been left too far behind is just dropped. */
    private void swapIn(BackgroundRun job) {
        underWay = null;
        BackgroundRun.Result result = job.result();
        LogLikelihood change = likelihood(job.added).minus(likelihood(job.removed));
        int patience = job.rebuildReason == null ? 0 : RebuildPolicy.REFRESHES_PER_ARRIVAL;
        if (result.sampler().absorb(likelihood(job.snapshot), change, patience, random)) {
            adopt(result.sampler(), job.renewal, job.rebuildReason, job.snapshot.size());
            changesSinceRefresh = Math.max(job.added.size(), job.removed.size());
            bestFit = result.bestFit() == null ? null : result.bestFit().after(change);
        } else {
            abandoned = job.rebuildReason;
        }
    }

    private void announceRebuild(String reason) {
        if (!reason.isEmpty()) {
            context.listener().rebuilding(name, diagram.size(), reason);
        }
    }

    private void adopt(SmcSampler renewed, SamplerRun renewal, @Nullable String rebuildReason, int objects) {
        sampler = renewed.copy(this::refreshed);
        if (renewal.refreshes > 0) {
            refreshed(0, renewal.acceptance, renewal.moved, renewal.nanos);
            refreshes += renewal.refreshes - 1;
        }
        if (rebuildReason != null) {
            policy.built(objects, renewal.work);
            rebuilds += rebuildReason.isEmpty() ? 0 : 1;
            lastRebuild = rebuildReason.isEmpty() ? lastRebuild : rebuildReason;
        }
        abandoned = null;
        bestFit = null;
        generation++;
        changesSinceRefresh = sampler.effectiveSize() < FRESH_ESS_SHARE * sampler.size() ? 1 : 0;
    }

    /**
     * The variance of a sample's sd goes as its kurtosis less one, so a long-tailed posterior gets the particles of further
     * refreshes, until its sd is known about as well as a Gaussian's.
     */
    private void pool() {
        List<PosteriorSamples> rounds = new ArrayList<>(List.of(samples()));
        while (rounds.size() < MAX_POOLED
                && PosteriorSamples.pooling(rounds).greatestKurtosis() - 1 > KURTOSIS_PER_ROUND * rounds.size()) {
            sampler.refresh(held, random);
            rounds.add(samples());
        }
        pooled = PosteriorSamples.pooling(rounds);
    }

    private void refreshed(double passes, double acceptanceRate, double movedShare, long nanos) {
        context.listener().refreshed(name, nanos);
        refreshes++;
        generation++;
        acceptance = acceptanceRate;
        moved = movedShare;
        policy.forcedWork += passes * objectsUnderWay;
        // A refresh in the middle of a change leaves the rest of that change in the weights.
        changesSinceRefresh = objectsUnderWay > 0 ? 1 : 0;
        lastRefreshNanos = System.nanoTime();
        bestFit = null;
        pooled = null;
    }

    private LogLikelihood likelihood(HubbleDiagram objects) {
        return context.evaluator().likelihood(model, objects);
    }
}
