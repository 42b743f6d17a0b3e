package io.beamsstream.sampler.smc;

import io.beamsstream.Internal;
import java.util.OptionalDouble;
import org.apache.commons.rng.UniformRandomProvider;

/** The move of a resample-move sampler (Gilks and Berzuini 2001): Markov steps that spread the copies of resampling. */
@Internal
@FunctionalInterface
public interface Move {
    /**
     * What a move did: its passes over the data, the share of proposals accepted, and of particles moved.
     *
     * @param logEvidence if the move could measure it on the way
     */
    record Outcome(double passes, double acceptance, double moved, OptionalDouble logEvidence) {
        /** The same, with earlier work counted in. */
        public Outcome after(double earlierPasses) {
            return new Outcome(passes + earlierPasses, acceptance, moved, logEvidence);
        }
    }

    /** Moves equally weighted particles in place, and leaves the target invariant. Several threads may call it at once. */
    Outcome apply(TemperedPosterior target, Particle[] particles, UniformRandomProvider random);
}
