package io.beamsstream.analysis.posterior;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.gradient.LaplaceStart;
import io.beamsstream.sampler.gradient.ModeSearch;
import io.beamsstream.sampler.smc.Move;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** One refresh or build for objects that hold still, and what it took. It shares nothing, so any thread may make one. */
final class SamplerRun<T extends FittedObject> implements SmcSampler.RefreshListener {
    /** Enough to shape a proposal in ten dimensions. */
    private static final int FEWEST_PILOT_PARTICLES = 512;

    /** With fewer objects, all the particles cost little, and a posterior is more likely to have several peaks. */
    private static final int FEWEST_OBJECTS_FOR_PILOT = 4096;

    /** Half of the particles fit a Gaussian for the other half, and must be several times as many as its dimensions. */
    private static final int PILOT_PARTICLES_PER_DIMENSION = 8;

    /** The peaks are sought on this many objects, and only the highest is then climbed with them all. */
    private static final int OBJECTS_FOR_SEARCH = 2048;

    private static final int STARTS = 3;
    private static final int STARTS_IF_MULTIMODAL = 16;

    private final LogLikelihoods<T> likelihoods;
    private final PosteriorModel<T> model;
    private final Move move;
    private final UniformRandomProvider random;
    private int objectsInPass;

    long refreshes;
    long nanos;
    double acceptance;
    double moved;

    /** Passes times objects. */
    double work;

    SamplerRun(LogLikelihoods<T> likelihoods, Move move, UniformRandomProvider random) {
        this.likelihoods = likelihoods;
        this.move = move;
        this.random = random;
        model = likelihoods.model();
    }

    /** How many particles are enough to find the way to a posterior, where those on the way are not wanted themselves. */
    static int pilotParticles(boolean multimodal, int objects, int particles) {
        boolean simple = objects >= FEWEST_OBJECTS_FOR_PILOT && !multimodal;
        return simple ? Math.min(particles, Math.max(FEWEST_PILOT_PARTICLES, particles / 4)) : particles;
    }

    /** Takes in changes that the particles missed, and says what they are then worth. Arrivals alone go in random order. */
    ParticleState catchUp(SmcSampler sampler, PendingChanges<T> missed) {
        boolean removing = !missed.removed.isEmpty();
        int[] order = shuffledRows(missed.added);
        ObjectColumns<T> seen = missed.added.sameLayout(List.of());
        LogLikelihood held = likelihoods.holding(missed.before).plus(1, likelihoods.of(seen));
        do {
            ObjectColumns<T> chunk = removing
                    ? missed.added
                    : nextChunk(missed.added, order, seen.size(), missed.before.size() + seen.size());
            objectsInPass = missed.before.size() + seen.size() + chunk.size();
            if (!sampler.absorb(
                    held, likelihoods.ofChange(chunk, missed.removed), RebuildPolicy.REFRESHES_TO_CATCH_UP, random)) {
                return RebuildPolicy.afterTooManySteps(removing);
            }
            seen.addAll(chunk);
        } while (seen.size() < order.length);
        return new ParticleState.Current();
    }

    /** New particles. A few objects leave a multimodal posterior with peaks that a start from any one of them would miss. */
    SmcSampler build(ObjectColumns<T> objects, int particles, IntConsumer progress) {
        int fewest = model.likelihood().isMultimodal() ? FEWEST_OBJECTS_FOR_PILOT : 1;
        boolean fromMode = model.likelihood().hasGradient() && objects.size() >= fewest;
        return fromMode ? buildFromMode(objects, particles) : buildFromPrior(objects, particles, progress);
    }

    /** A pilot run tempers from a Student-t at the mode, and a last refresh brings in the other particles. */
    private SmcSampler buildFromMode(ObjectColumns<T> objects, int particles) {
        objectsInPass = objects.size();
        LogLikelihood held = likelihoods.holding(objects);
        ObjectColumns<T> some = objects.sameLayout(Arrays.stream(shuffledRows(objects))
                .limit(OBJECTS_FOR_SEARCH)
                .mapToObj(objects::get)
                .toList());
        ModeSearch search = new ModeSearch(model.prior(), random);
        double[] rough = search.highest(
                likelihoods.holding(some), model.likelihood().isMultimodal() ? STARTS_IF_MULTIMODAL : STARTS);
        int pilots =
                Math.max(FEWEST_PILOT_PARTICLES, Math.max(particles / 4, PILOT_PARTICLES_PER_DIMENSION * rough.length));
        SmcSampler sampler = new LaplaceStart(model.prior(), held, search, search.near(rough, held), random)
                .temper(move, pilots, this, random);

        sampler.resizeAtNextRefresh(particles);
        sampler.refresh(held, random);
        return sampler;
    }

    /** Makes a pilot run first. If all the particles cannot then measure the evidence, the posterior is too awkward for that. */
    private SmcSampler buildFromPrior(ObjectColumns<T> objects, int particles, IntConsumer progress) {
        int pilots = pilotParticles(model.likelihood().isMultimodal(), objects.size(), particles);
        SmcSampler sampler = stream(objects, pilots, progress);
        if (pilots == particles) {
            return sampler;
        }
        sampler.resizeAtNextRefresh(particles);
        sampler.refresh(likelihoods.holding(objects), random);
        return sampler.hasMeasuredEvidence() ? sampler : stream(objects, particles, progress);
    }

    @Override
    public void refreshed(double passes, double acceptanceRate, double movedShare, long time) {
        refreshes++;
        nanos += time;
        acceptance = acceptanceRate;
        moved = movedShare;
        work += passes * objectsInPass;
    }

    /** The factors, and then the objects in random order: far cheaper than tempering them in whole. */
    private SmcSampler stream(ObjectColumns<T> objects, int particles, IntConsumer progress) {
        work = 0;
        objectsInPass = 0;
        ObjectColumns<T> seen = objects.sameLayout(List.of());
        SmcSampler sampler = temperIn(seen, particles);
        int[] order = shuffledRows(objects);
        while (seen.size() < order.length) {
            ObjectColumns<T> chunk = nextChunk(objects, order, seen.size(), seen.size());
            objectsInPass = seen.size() + chunk.size();
            boolean absorbed = sampler.absorb(
                    likelihoods.holding(seen), likelihoods.of(chunk), RebuildPolicy.REFRESHES_PER_CHUNK, random);
            seen.addAll(chunk);
            if (!absorbed) {
                // Objects that contradict each other drag the particles back and forth, unless they come in together.
                sampler = temperIn(seen, particles);
            }
            progress.accept(seen.size());
        }
        return sampler;
    }

    private ObjectColumns<T> nextChunk(ObjectColumns<T> objects, int[] order, int from, int held) {
        return objects.sameLayout(
                Arrays.stream(order, from, Math.min(order.length, from + SamplingContext.chunkAfter(held)))
                        .mapToObj(objects::get)
                        .toList());
    }

    private int[] shuffledRows(ObjectColumns<T> objects) {
        return ArraySampler.shuffle(random, IntStream.range(0, objects.size()).toArray());
    }

    /** From the prior, with the factors and these objects all at once. */
    private SmcSampler temperIn(ObjectColumns<T> objects, int particles) {
        SmcSampler sampler = SmcSampler.fromPrior(model.prior(), move, particles, random, this);
        sampler.absorb(LogLikelihood.NONE, likelihoods.holding(objects), Integer.MAX_VALUE, random);
        return sampler;
    }
}
