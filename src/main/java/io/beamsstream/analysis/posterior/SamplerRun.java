package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SamplingException;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.smc.Move;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** The steps of one piece of sampling, and a bounded count of what they took. It shares nothing, so any thread may make one. */
@Internal
public final class SamplerRun<T extends FittedObject> implements SmcSampler.RefreshListener {
    /**
     * Each pass over the data counts by the share of the particles that its refresh left unmoved. That lets slow work go on, and ends
     * hopeless work within a few dozen refreshes. It is a count and not a time, so that a seed fixes the outcome.
     */
    private static final int MOST_FUTILE_PASSES = 15_000;

    final UniformRandomProvider random;

    private final LogLikelihoods<T> likelihoods;
    private final Move move;
    private final IntConsumer progress;
    private int objectsInPass;
    private double futilePasses;

    long refreshes;
    long nanos;
    double acceptance;
    double moved;

    /** Passes times objects. */
    double work;

    /** @param progress told how many objects a build has taken in */
    SamplerRun(LogLikelihoods<T> likelihoods, Move move, UniformRandomProvider random, IntConsumer progress) {
        this.likelihoods = likelihoods;
        this.move = move;
        this.random = random;
        this.progress = progress;
    }

    /** The likelihood that the next refreshes will pass over. */
    LogLikelihood holding(ObjectColumns<T> objects) {
        objectsInPass = objects.size();
        return likelihoods.holding(objects);
    }

    /** In place, and to this many particles. */
    SmcSampler refresh(SmcSampler sampler, ObjectColumns<T> objects, int particles) {
        sampler.resizeAtNextRefresh(particles);
        sampler.refresh(holding(objects), random);
        return sampler;
    }

    /** As {@link SmcSampler#absorb}, where the likelihoods are of so many objects in all. */
    boolean absorb(SmcSampler sampler, LogLikelihood held, LogLikelihood change, int objects, int mostRefreshes) {
        objectsInPass = objects;
        return mostRefreshes <= RebuildPolicy.FEW_REFRESHES
                ? sampler.follow(held, change, mostRefreshes, random)
                : sampler.absorb(held, change, mostRefreshes, random);
    }

    /** Whether the particles could take in the changes that they missed. Arrivals alone go in random order. */
    boolean catchUp(SmcSampler sampler, PendingChanges<T> missed) {
        int[] order = shuffledRows(missed.added);
        ObjectColumns<T> seen = missed.added.sameLayout(List.of());
        LogLikelihood held = likelihoods.holding(missed.before).plus(1, likelihoods.of(seen));
        do {
            int before = missed.before.size() + seen.size();
            ObjectColumns<T> chunk = missed.removed.isEmpty()
                    ? rows(missed.added, order, seen.size(), SamplingContext.chunkAfter(before))
                    : missed.added;
            LogLikelihood change = likelihoods.ofChange(chunk, missed.removed);
            if (!absorb(sampler, held, change, before + chunk.size(), RebuildPolicy.FEW_REFRESHES)) {
                return false;
            }
            seen.addAll(chunk);
        } while (seen.size() < order.length);
        return true;
    }

    /** From the prior: the factors, and then the objects in random order, which is far cheaper than tempering them in whole. */
    SmcSampler stream(ObjectColumns<T> objects, int particles) {
        work = 0;
        ObjectColumns<T> seen = objects.sameLayout(List.of());
        SmcSampler sampler = temperIn(seen, particles);
        int[] order = shuffledRows(objects);
        while (seen.size() < order.length) {
            ObjectColumns<T> chunk = rows(objects, order, seen.size(), SamplingContext.chunkAfter(seen.size()));
            boolean absorbed = absorb(
                    sampler,
                    likelihoods.holding(seen),
                    likelihoods.of(chunk),
                    seen.size() + chunk.size(),
                    RebuildPolicy.REFRESHES_FROM_PRIOR);
            seen.addAll(chunk);
            if (!absorbed) {
                // Objects that contradict each other drag the particles back and forth, unless they come in together.
                sampler = temperIn(seen, particles);
            }
            progress.accept(seen.size());
        }
        return sampler;
    }

    /** At most so many, at random. */
    ObjectColumns<T> someOf(ObjectColumns<T> objects, int count) {
        return rows(objects, shuffledRows(objects), 0, count);
    }

    @Override
    public void refreshed(double passes, double acceptanceRate, double movedShare, long time) {
        refreshes++;
        nanos += time;
        acceptance = acceptanceRate;
        moved = movedShare;
        work += passes * objectsInPass;
        futilePasses += Math.max(1, passes * (1 - movedShare));
        if (!(futilePasses <= MOST_FUTILE_PASSES)) {
            throw new SamplingException("the particles did not reach the posterior in " + refreshes
                    + " refreshes. Look for repeated objects, or use a simpler model or narrower priors");
        }
    }

    private ObjectColumns<T> rows(ObjectColumns<T> objects, int[] order, int from, int most) {
        return objects.sameLayout(Arrays.stream(order, from, Math.min(order.length, from + most))
                .mapToObj(objects::get)
                .toList());
    }

    private int[] shuffledRows(ObjectColumns<T> objects) {
        return ArraySampler.shuffle(random, IntStream.range(0, objects.size()).toArray());
    }

    private SmcSampler temperIn(ObjectColumns<T> objects, int particles) {
        return SmcSampler.fromPrior(likelihoods.model().prior(), move, particles, random, this)
                .temper(holding(objects), random);
    }
}
