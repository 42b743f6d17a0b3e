package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.smc.Move;
import org.apache.commons.rng.UniformRandomProvider;

/** How one model is sampled. The rest of the engine asks this, and never looks at what kind of likelihood it has. */
@Internal
public interface SamplingStrategy {
    /** The one place that chooses. */
    static SamplingStrategy of(PosteriorModel<?> model) {
        return model.likelihood().hasGradient() ? new ModeStrategy(model) : new PriorStrategy(model);
    }

    /**
     * What the policies weigh when they choose between following a change and building again.
     *
     * @param refreshesPerChange a change to a share f of the objects takes about f times this many
     * @param refreshesPerBuild a chunk of arrivals that needs more than this many is better built again
     * @param passesPerStream over the data, when the particles follow a shuffled stream
     * @param slowRefresh whether one takes so many seconds that the stream should avoid repeating it
     */
    record Costs(double refreshesPerChange, int refreshesPerBuild, double passesPerStream, boolean slowRefresh) {}

    Move move();

    Costs costs();

    /** How many particles are enough to find the way to a posterior, where those on the way are not wanted themselves. */
    int pilotParticles(int objects, int particles);

    /** New particles, which report their refreshes to the run. */
    <T extends FittedObject> SmcSampler build(SamplerRun<T> run, ObjectColumns<T> objects, int particles);

    /** The point that stands for the best fit. */
    double[] bestFit(SmcSampler sampler, LogLikelihood held, UniformRandomProvider random);

    /** Whether that point has the greatest likelihood, and so can be compared with another model's. */
    boolean maximisesLikelihood();
}
