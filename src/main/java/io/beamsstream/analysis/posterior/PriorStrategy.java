package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.model.Factor;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.Peak;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.move.MetropolisMove;
import io.beamsstream.sampler.smc.Move;
import org.apache.commons.rng.UniformRandomProvider;

/** For few parameters: it streams the objects in from the prior, and needs no gradient. */
@Internal
public record PriorStrategy(
        PosteriorModel<?> model, @Override Move move) implements SamplingStrategy {
    /** Enough to shape a proposal in ten dimensions. */
    static final int FEWEST_PILOT_PARTICLES = 512;

    /** With fewer objects, all the particles cost little, and a posterior is more likely to have several peaks. */
    static final int FEWEST_OBJECTS_FOR_PILOT = 4096;

    /** The proposal follows a bent ridge in pieces, and each needs points of its own. Half as many can lose one end of it. */
    private static final int FEWEST_PARTICLES_ON_THIN_RIDGE = 1024;

    static final Costs COSTS = new Costs(RebuildPolicy.FEW_REFRESHES, Double.POSITIVE_INFINITY);

    /** Its builds have no pilot run, and shifts between its peaks take many steps. */
    static final Costs COSTS_IF_MULTIMODAL = new Costs(12, Double.POSITIVE_INFINITY);

    PriorStrategy(PosteriorModel<?> model) {
        this(model, MetropolisMove::apply);
    }

    @Override
    public Costs costs() {
        return model.likelihood().isMultimodal() ? COSTS_IF_MULTIMODAL : COSTS;
    }

    @Override
    public int fewestParticles() {
        return model.factors().stream().anyMatch(Factor::makesThinRidge) ? FEWEST_PARTICLES_ON_THIN_RIDGE : 0;
    }

    @Override
    public int pilotParticles(int objects, int particles) {
        boolean simple =
                objects >= FEWEST_OBJECTS_FOR_PILOT && !model.likelihood().isMultimodal();
        int fewest = Math.max(FEWEST_PILOT_PARTICLES, fewestParticles());
        return simple ? Math.min(particles, Math.max(fewest, particles / 4)) : particles;
    }

    /** Makes a pilot run first. If refreshes of all the particles cannot then measure the evidence, the posterior is too awkward for that. */
    @Override
    public <T extends FittedObject> SmcSampler build(SamplerRun<T> run, ObjectColumns<T> objects, int particles) {
        int pilots = pilotParticles(objects.size(), particles);
        SmcSampler sampler = run.stream(objects, pilots);
        if (pilots == particles) {
            return sampler;
        }
        sampler.resizeAtNextRefresh(particles);
        return sampler.refreshUntilMeasured(run.holding(objects), run.random)
                ? sampler
                : run.stream(objects, particles);
    }

    @Override
    public double[] bestFit(SmcSampler sampler, LogLikelihood held, UniformRandomProvider random) {
        return Peak.near(sampler, model.prior(), held, random);
    }

    @Override
    public boolean maximisesLikelihood() {
        return true;
    }
}
