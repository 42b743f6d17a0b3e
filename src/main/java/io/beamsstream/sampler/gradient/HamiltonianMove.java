package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.smc.Move;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A move for many dimensions, tuned on the particles as in Buchholz, Chopin and Jacob 2021. Each half of the particles moves
 * under a guide that was fitted to the other half. No Gaussian follows a bent ridge to its end, so the curved coordinates leap
 * along it by draws from a {@link Ridge}, and the others follow {@link Trajectories}.
 */
final class HamiltonianMove {
    private static final double SHARE_TO_MOVE = 0.9;

    /** Bounds the cost of a target that no step suits. */
    private static final int MAX_PASSES = 1200;

    private HamiltonianMove() {}

    /**
     * As a {@link Move}. It gives no evidence if the particles did not mix.
     *
     * @param roughRidge curved coordinates from elsewhere. They show a thin tail that few particles are in, which would strand those
     */
    static Move.Outcome apply(
            CurvedCoordinates curved,
            double[][] roughRidge,
            TemperedPosterior posterior,
            Particle[] particles,
            UniformRandomProvider random) {
        FreeTarget target = new FreeTarget(posterior);
        Chains chains = new Chains(target, new Split(curved, target.prior.bounds()), roughRidge, particles, random);
        Position[] starts = chains.positions.clone();
        chains.fitGuides();
        Mixing mixing;
        boolean mixed = false;
        do {
            chains.leap(SHARE_TO_MOVE);
            chains.followTrajectories();
            mixing = Mixing.between(starts, chains.positions);
            if (chains.shareMoved() >= SHARE_TO_MOVE && mixing.hasDrifted()) {
                // Particles that ended elsewhere as a whole had not reached the target, and go on from there.
                starts = chains.positions.clone();
                chains.fitGuides();
            } else {
                mixed = chains.shareMoved() >= SHARE_TO_MOVE && mixing.hasForgotten();
            }
        } while (!mixed
                && Math.max(target.evaluations, (double) chains.proposals) < (double) MAX_PASSES * particles.length);
        OptionalDouble logEvidence = mixed ? chains.measureEvidence() : OptionalDouble.empty();
        Arrays.setAll(particles, i -> chains.positions[i].particle());
        return new Move.Outcome(
                target.evaluations / particles.length,
                (double) chains.acceptances / chains.proposals,
                Math.min(chains.shareMoved(), mixing.shareRenewed()),
                logEvidence);
    }
}
