package io.beamsstream.analysis.posterior;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.gradient.HamiltonianMove;
import io.beamsstream.sampler.gradient.LaplaceStart;
import io.beamsstream.sampler.gradient.ModeSearch;
import io.beamsstream.sampler.smc.Move;
import org.apache.commons.rng.UniformRandomProvider;

/** For a likelihood with a gradient: it starts from the posterior's mode, and makes Hamiltonian moves. */
record ModeStrategy(PosteriorModel<?> model) implements SamplingStrategy {
    /** Half of the particles fit a Gaussian for the other half, and must be several times as many as its dimensions. */
    private static final int PILOT_PARTICLES_PER_DIMENSION = 8;

    /** The peaks are sought on this many objects, and only the highest is then climbed with them all. */
    private static final int OBJECTS_FOR_SEARCH = 2048;

    @Override
    public Move move() {
        return HamiltonianMove::apply;
    }

    /** As measured: a change takes 1.4 refreshes for each parameter, a build four, and a refresh 20 passes. */
    @Override
    public Costs costs() {
        double refreshes = 1.4 * model.prior().free().size();
        Costs streamed = PriorStrategy.COSTS;
        return model.likelihood().isMultimodal()
                ? new Costs(0, streamed.refreshesPerBuild(), streamed.passesPerStream(), true)
                : new Costs(refreshes, 4, 20 * refreshes, true);
    }

    @Override
    public int pilotParticles(int objects, int particles) {
        return fromPrior().pilotParticles(objects, particles);
    }

    /** A pilot run tempers from a Student-t at the mode, and a last refresh brings in the other particles. */
    @Override
    public <T extends FittedObject> SmcSampler build(SamplerRun<T> run, ObjectColumns<T> objects, int particles) {
        boolean multimodal = model.likelihood().isMultimodal();
        // A few objects leave a multimodal posterior with peaks that a start from any one of them would miss.
        if (objects.size() < (multimodal ? PriorStrategy.FEWEST_OBJECTS_FOR_PILOT : 1)) {
            return fromPrior().build(run, objects, particles);
        }
        LogLikelihood some = run.holding(run.someOf(objects, OBJECTS_FOR_SEARCH));
        LogLikelihood held = run.holding(objects);
        ModeSearch search = new ModeSearch(model.prior(), run.random);
        int starts = multimodal ? 16 : 3;
        double[] rough = search.highest(some, starts);
        int pilots = Math.max(
                PriorStrategy.FEWEST_PILOT_PARTICLES,
                Math.max(particles / 4, PILOT_PARTICLES_PER_DIMENSION * rough.length));
        LaplaceStart start = new LaplaceStart(model.prior(), held, search, search.near(rough, held), run.random);
        return run.refresh(start.temper(move(), pilots, run, run.random), objects, particles);
    }

    /** The posterior's mode, because these models have parameters that only their priors hold. */
    @Override
    public double[] bestFit(SmcSampler sampler, LogLikelihood held, UniformRandomProvider random) {
        return new ModeSearch(model.prior(), random).near(sampler.points()[0], held);
    }

    @Override
    public boolean maximisesLikelihood() {
        return false;
    }

    private PriorStrategy fromPrior() {
        return new PriorStrategy(model, move());
    }
}
