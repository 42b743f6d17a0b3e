package io.beamsstream.analysis.posterior;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.gradient.ModeSearch;
import io.beamsstream.sampler.gradient.SurrogateMove;
import org.apache.commons.rng.UniformRandomProvider;

/** For a likelihood with a gradient: it starts from the posterior's mode, and draws from a surrogate where that is good. */
record ModeStrategy(PosteriorModel<?> model, @Override SurrogateMove move) implements SamplingStrategy {
    /** Of log weights. It leaves an effective sample of a fiftieth. */
    private static final double HOPELESS_VARIANCE = 4;

    /** The peaks are sought on this many objects, and only the highest is then climbed with them all. */
    private static final int OBJECTS_FOR_SEARCH = 2048;

    /** A change to a share f of the objects gives the log weights a variance of about f for each parameter. */
    @Override
    public Costs costs() {
        return model.likelihood().isMultimodal()
                ? PriorStrategy.COSTS_IF_MULTIMODAL
                : new Costs(0, HOPELESS_VARIANCE / model.prior().free().size());
    }

    @Override
    public int pilotParticles(int objects, int particles) {
        return new PriorStrategy(model, move).pilotParticles(objects, particles);
    }

    @Override
    public <T extends FittedObject> SmcSampler build(SamplerRun<T> run, ObjectColumns<T> objects, int particles) {
        boolean multimodal = model.likelihood().isMultimodal();
        int dimension = model.prior().free().size();
        // A few objects leave a posterior with peaks that a start from any one of them would miss.
        if (multimodal && objects.size() < PriorStrategy.FEWEST_OBJECTS_FOR_PILOT) {
            return run.stream(objects, particles);
        }
        if (objects.size() < dimension && model.factors().isEmpty()) {
            return objects.isEmpty()
                    ? run.stream(objects, particles)
                    : run.refresh(run.stream(objects, SurrogateMove.pilots(dimension)), objects, particles);
        }
        LogLikelihood some = run.holding(run.someOf(objects, OBJECTS_FOR_SEARCH));
        LogLikelihood held = run.holding(objects);
        ModeSearch search = new ModeSearch(model.prior(), run.random);
        int starts = multimodal ? 16 : 3;
        double[] rough = search.highest(some, starts);
        return move.build(model.prior(), held, search.near(rough, held), particles, run, run.random);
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
}
