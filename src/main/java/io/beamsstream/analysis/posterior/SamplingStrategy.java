package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.gradient.SurrogateMove;
import io.beamsstream.sampler.smc.Move;
import org.apache.commons.rng.UniformRandomProvider;

/** How one model is sampled. The rest of the engine asks this, and never looks at what kind of likelihood it has. */
@Internal
public interface SamplingStrategy {
    /** The one place that chooses. */
    static SamplingStrategy of(PosteriorModel<?> model) {
        return model.likelihood().hasGradient()
                ? new ModeStrategy(model, new SurrogateMove(model.curvedCoordinates()))
                : new PriorStrategy(model);
    }

    /**
     * What the policies weigh when they choose between following a change and building again.
     *
     * @param temperingSteps the most for a chunk of arrivals. None if a build costs hardly more than one of them
     * @param followedShare of the objects. A larger change is not worth trying to follow
     */
    record Costs(int temperingSteps, double followedShare) {
        boolean tempers() {
            return temperingSteps > 0;
        }
    }

    Move move();

    Costs costs();

    /** With fewer, the errors may be too small. */
    default int fewestParticles() {
        return 0;
    }

    /** How many particles are enough to find the way to a posterior, where those on the way are not wanted themselves. */
    int pilotParticles(int objects, int particles);

    /** New particles, which report their refreshes to the run. */
    <T extends FittedObject> SmcSampler build(SamplerRun<T> run, ObjectColumns<T> objects, int particles);

    /** The point that stands for the best fit. */
    double[] bestFit(SmcSampler sampler, LogLikelihood held, UniformRandomProvider random);

    /** Whether that point has the greatest likelihood, and so can be compared with another model's. */
    boolean maximisesLikelihood();
}
