package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.HubbleDiagram;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.Peak;
import io.beamsstream.sampler.SmcSampler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.jspecify.annotations.Nullable;

/** A posterior kept current by sequential Monte Carlo: it decides when to reweight, refresh and rebuild. */
final class ParticlePosterior implements Posterior {
    /** Unless told a count, refresh once a quarter of the objects have changed, so that the cost per change is constant. */
    private static final int REFRESH_DIVISOR = 4;

    private static final int MIN_REFRESH_COUNT = 1000;

    /** Equal weights, but for rounding. */
    private static final double FRESH_ESS_SHARE = 0.999;

    /** The writer kept half, so far less means that the likelihood is no longer the one it used. */
    private static final double CREDIBLE_ESS_SHARE = 0.25;

    /** Weights cannot make tails where there are no particles, and the effective sample size does not show the lack. */
    private static final double TRUSTED_WIDENING = 1.1;

    private static final int MAX_POOLED = 8;

    /** A Gaussian needs 2. */
    private static final double KURTOSIS_PER_ROUND = 3;

    final BeamsModel model;

    private final String name;
    private final HubbleDiagram diagram;
    private final Context context;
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

    private double @Nullable [] peak;
    private double logPeak;
    private @Nullable PosteriorSamples pooled;

    /** Resumes from the checkpoint if there is one, and otherwise builds at the next {@link #maintain}. */
    ParticlePosterior(
            String name, BeamsModel model, HubbleDiagram diagram, Context context, @Nullable Checkpoint saved) {
        this.name = name;
        this.model = model;
        this.diagram = diagram;
        this.context = context;
        held = context.evaluator().likelihood(model, diagram);
        random = context.random(name, saved == null ? 0 : saved.tally().refreshes() + 1);
        if (saved == null) {
            sampler = fromPrior();
            abandoned = "";
            return;
        }
        PosteriorSamples stored = PosteriorSamples.of(model, saved);
        double[] offsets = saved.particles().stream()
                .mapToDouble(row -> row[row.length - 2])
                .toArray();
        sampler = new SmcSampler(model, stored.points, offsets, held, this::refreshed);
        resume(saved.tally());
        double essShare = sampler.effectiveSize() / offsets.length;
        changesSinceRefresh = essShare < FRESH_ESS_SHARE ? 1 : 0;
        abandoned = essShare >= CREDIBLE_ESS_SHARE ? null : "the stored particles do not fit the stored catalogue";
    }

    void abandon(String reason) {
        abandoned = reason;
    }

    @Override
    public void absorb(HubbleDiagram added, HubbleDiagram removed) {
        pooled = null;
        policy.removals += removed.size();
        changesSinceRefresh += Math.max(added.size(), removed.size());
        objectsUnderWay = diagram.size() + added.size() + removed.size();
        if (abandoned == null && diagram.isEmpty()) {
            abandoned = "";
        } else if (abandoned == null && !removed.isEmpty()) {
            abandoned = policy.reasonToRebuild(diagram.size() + added.size() - removed.size());
        }
        if (abandoned != null) {
            return;
        }
        LogLikelihood change = likelihood(added).minus(likelihood(removed));
        int patience = diagram.size() < RebuildPolicy.SETTLED_SIZE
                ? RebuildPolicy.REFRESHES_PER_CHUNK
                : RebuildPolicy.REFRESHES_PER_ARRIVAL;
        if (!sampler.absorb(held, change, removed.isEmpty() ? patience : RebuildPolicy.REFRESHES_PER_REMOVAL, random)) {
            abandoned =
                    (removed.isEmpty() ? "new objects" : "revised or removed objects") + " moved the posterior too far";
        } else if (peak != null) {
            logPeak += change.at(new double[][] {peak})[0];
        }
    }

    @Override
    public void maintain(boolean settle) {
        String reason = abandoned != null ? abandoned : policy.reasonToRebuild(diagram.size());
        if (reason != null) {
            rebuild(reason);
        }
        int every = context.sampler().refreshEvery();
        int due = every > 0 ? every : Math.max(MIN_REFRESH_COUNT, diagram.size() / REFRESH_DIVISOR);
        if (changesSinceRefresh >= (settle ? 1 : due) || isOverdue() || sampler.widening() > TRUSTED_WIDENING) {
            objectsUnderWay = 0;
            sampler.refresh(held, random);
        }
        if (settle && pooled == null) {
            pool();
        }
    }

    @Override
    public boolean isOverdue() {
        Duration interval = context.sampler().refreshInterval();
        return changesSinceRefresh > 0
                && interval != null
                && System.nanoTime() - lastRefreshNanos >= interval.toNanos();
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
                .put("particles", context.sampler().particles())
                .put("refreshes", refreshes)
                .put("acceptance", acceptance)
                .put("moved", moved)
                .put("rebuilds", rebuilds);
        if (!lastRebuild.isEmpty()) {
            diagnostics.put("lastRebuild", lastRebuild);
        }
    }

    double logEvidence() {
        return sampler.logEvidence();
    }

    /** The greatest log likelihood: sought after each refresh, and until the next that point's or a particle's. */
    double bestLogLikelihood() {
        if (peak == null) {
            peak = Peak.near(sampler, model, held, context.random(name + " peak", refreshes));
            logPeak = held.at(new double[][] {peak})[0];
        }
        return Arrays.stream(sampler.logLikelihoods()).reduce(logPeak, Math::max);
    }

    Checkpoint checkpoint(String settings) {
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

    /** Streams the diagram in again from the prior, in random order: far cheaper than tempering it in whole. */
    private void rebuild(String reason) {
        if (!reason.isEmpty()) {
            rebuilds++;
            lastRebuild = reason;
            context.listener().rebuilding(name, diagram.size(), reason);
        }
        sampler = fromPrior();
        policy.forcedWork = 0;
        int[] order =
                ArraySampler.shuffle(random, IntStream.range(0, diagram.size()).toArray());
        HubbleDiagram seen = new HubbleDiagram();
        while (seen.size() < order.length) {
            objectsUnderWay = Math.min(order.length, seen.size() + Context.chunkAfter(seen.size()));
            HubbleDiagram chunk = HubbleDiagram.of(Arrays.stream(order, seen.size(), objectsUnderWay)
                    .mapToObj(diagram::get)
                    .toList());
            boolean absorbed =
                    sampler.absorb(likelihood(seen), likelihood(chunk), RebuildPolicy.REFRESHES_PER_CHUNK, random);
            seen.addAll(chunk);
            if (!absorbed) {
                // Objects that contradict each other drag the particles back and forth, unless they come in together.
                sampler = fromPrior();
                sampler.absorb(likelihood(new HubbleDiagram()), likelihood(seen), Integer.MAX_VALUE, random);
            }
            context.listener().progressed(name, seen.size(), order.length);
        }
        policy.built(order.length);
        abandoned = null;
        peak = null;
        generation++;
        changesSinceRefresh = Math.min(1, order.length);
    }

    /**
     * The variance of a sample's sd goes as its kurtosis less one, so a long-tailed posterior gets the particles of further
     * refreshes, until its sd is known about as well as a Gaussian's.
     */
    private void pool() {
        List<PosteriorSamples> rounds = new ArrayList<>(List.of(samples()));
        while (rounds.size() < MAX_POOLED
                && PosteriorSamples.pooling(rounds).greatestKurtosis() - 1 > KURTOSIS_PER_ROUND * rounds.size()) {
            objectsUnderWay = 0;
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
        peak = null;
        pooled = null;
    }

    private SmcSampler fromPrior() {
        return SmcSampler.fromPrior(model, context.sampler().particles(), random, this::refreshed);
    }

    private LogLikelihood likelihood(HubbleDiagram objects) {
        return context.evaluator().likelihood(model, objects);
    }
}
