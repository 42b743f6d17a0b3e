package io.beamsstream.analysis.posterior;

import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.HubbleDiagram;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** New particles for a diagram that holds still, and what it took to get them. It shares nothing, so any thread may make one. */
final class SamplerRun implements SmcSampler.RefreshListener {
    /** Enough to shape a proposal in ten dimensions. */
    private static final int FEWEST_SCOUTS = 512;

    /** With fewer objects, all the particles cost little, and a posterior is more likely to have several peaks. */
    private static final int SCOUTED_SIZE = 4096;

    private final BeamsModel model;
    private final Function<HubbleDiagram, LogLikelihood> likelihoods;
    private final UniformRandomProvider random;
    private int objects;

    long refreshes;
    long nanos;
    double acceptance;
    double moved;

    /** Passes times objects. */
    double work;

    SamplerRun(BeamsModel model, Function<HubbleDiagram, LogLikelihood> likelihoods, UniformRandomProvider random) {
        this.model = model;
        this.likelihoods = likelihoods;
        this.random = random;
    }

    /** How many particles are enough to find the way to a posterior, where those on the way are not wanted themselves. */
    static int scouts(BeamsModel model, int objects, int particles) {
        boolean simple = objects >= SCOUTED_SIZE && model.spec().populations() == 1;
        return simple ? Math.min(particles, Math.max(FEWEST_SCOUTS, particles / 4)) : particles;
    }

    /** Moves a sampler of its own. */
    SmcSampler refresh(SmcSampler sampler, HubbleDiagram diagram) {
        SmcSampler own = sampler.copy(this);
        own.refresh(likelihoods.apply(diagram), random);
        return own;
    }

    /** Sends scouts first. If all the particles cannot then measure the evidence, the posterior is too awkward for that. */
    SmcSampler build(HubbleDiagram diagram, int particles, IntConsumer progress) {
        int scouts = scouts(model, diagram.size(), particles);
        SmcSampler sampler = stream(diagram, scouts, progress);
        if (scouts == particles) {
            return sampler;
        }
        sampler.resizeAtNextRefresh(particles);
        sampler.refresh(likelihoods.apply(diagram), random);
        return sampler.hasMeasuredEvidence() ? sampler : stream(diagram, particles, progress);
    }

    @Override
    public void refreshed(double passes, double acceptanceRate, double movedShare, long time) {
        refreshes++;
        nanos += time;
        acceptance = acceptanceRate;
        moved = movedShare;
        work += passes * objects;
    }

    /** From the prior, in random order: far cheaper than tempering the diagram in whole. */
    private SmcSampler stream(HubbleDiagram diagram, int particles, IntConsumer progress) {
        work = 0;
        SmcSampler sampler = SmcSampler.fromPrior(model, particles, random, this);
        int[] order =
                ArraySampler.shuffle(random, IntStream.range(0, diagram.size()).toArray());
        HubbleDiagram seen = new HubbleDiagram();
        while (seen.size() < order.length) {
            objects = Math.min(order.length, seen.size() + SamplingContext.chunkAfter(seen.size()));
            HubbleDiagram chunk = HubbleDiagram.of(Arrays.stream(order, seen.size(), objects)
                    .mapToObj(diagram::get)
                    .toList());
            boolean absorbed = sampler.absorb(
                    likelihoods.apply(seen), likelihoods.apply(chunk), RebuildPolicy.REFRESHES_PER_CHUNK, random);
            seen.addAll(chunk);
            if (!absorbed) {
                // Objects that contradict each other drag the particles back and forth, unless they come in together.
                sampler = SmcSampler.fromPrior(model, particles, random, this);
                sampler.absorb(
                        likelihoods.apply(new HubbleDiagram()), likelihoods.apply(seen), Integer.MAX_VALUE, random);
            }
            progress.accept(seen.size());
        }
        return sampler;
    }
}
