package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SamplingException;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.smc.Move;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Replaces the particles with draws from a {@link Surrogate}, which the true posterior weights. Uneven weights show that the
 * surrogate is poor, and the particles then take a {@link HamiltonianMove} instead. The prior must be a {@link SmoothPrior},
 * and the likelihoods must have gradients.
 */
@Internal
public record SurrogateMove(CurvedCoordinates curved) implements Move {
    /** Enough to judge the weights, and to shape the proposals of the move that follows poor ones. */
    private static final int PILOT_DRAWS = 512;

    /** Half of the particles fit a Gaussian for the other half, and must be several times as many as its dimensions. */
    private static final int PILOT_DRAWS_PER_DIMENSION = 8;

    /** For the leaps of a Hamiltonian move. They show a tail that has a hundredth of the probability. */
    private static final int RIDGE_DRAWS = 2048;

    /** Short steps, for a posterior that its mode says little of. */
    private static final double AWKWARD_ESS_FLOOR = 0.9;

    /** How many particles are enough to find the way to a posterior. */
    public static int pilots(int dimension) {
        return Math.max(PILOT_DRAWS, PILOT_DRAWS_PER_DIMENSION * dimension);
    }

    /** Particles of the posterior. If they cannot get there from the mode, as from the neck of a funnel, they start from the prior. */
    public SmcSampler build(
            SmoothPrior prior,
            LogLikelihood likelihood,
            double[] mode,
            int particles,
            SmcSampler.RefreshListener listener,
            UniformRandomProvider random) {
        SmcSampler sampler = new SmcSampler(prior, this, new double[][] {mode}, new double[1], likelihood, listener);
        if (!Double.isFinite(sampler.logEvidence())) {
            throw new SamplingException("the likelihood is not a finite number");
        }
        sampler.resizeAtNextRefresh(particles);
        sampler.refresh(likelihood, random);
        if (sampler.hasMeasuredEvidence()) {
            return sampler;
        }
        sampler = SmcSampler.fromPrior(prior, this, particles, random, listener);
        sampler.setEssFloor(AWKWARD_ESS_FLOOR);
        sampler.temper(likelihood, random).refresh(likelihood, random);
        return sampler;
    }

    @Override
    public Outcome apply(TemperedPosterior posterior, Particle[] particles, UniformRandomProvider random) {
        FreeTarget target = new FreeTarget(posterior);
        Split split = new Split(curved, target.prior.bounds());
        Position[] distinct =
                Arrays.stream(particles).distinct().map(target::positionOf).toArray(Position[]::new);
        Surrogate surrogate =
                new Surrogate(target, split, new ModeSearch(target.prior, random).scale, distinct, random);
        SurrogateRidge ridge = new SurrogateRidge(surrogate, split, random);
        if (SurrogateSample.arePromising(
                Arrays.stream(distinct).mapToDouble(surrogate::logWeight).toArray())) {
            int pilots = pilots(distinct[0].free().length);
            SurrogateSample sample = new SurrogateSample(target, surrogate, ridge, pilots, random);
            if (sample.growTo(particles.length)) {
                System.arraycopy(sample.resampled(particles.length), 0, particles, 0, particles.length);
                return new Outcome(
                        target.evaluations / particles.length,
                        sample.efficiency(),
                        1,
                        OptionalDouble.of(sample.logEvidence()));
            }
            if (distinct.length == 1) {
                return spread(posterior, ridge, sample.roughlyResampled(pilots), particles, random)
                        .after(target.evaluations / particles.length);
            }
        }
        return HamiltonianMove.apply(curved, ridge.draw(RIDGE_DRAWS), posterior, particles, random)
                .after(target.evaluations / particles.length);
    }

    /** Copies of one point can shape no proposal, so a few rough draws find the posterior first, and take their places. */
    private Outcome spread(
            TemperedPosterior posterior,
            SurrogateRidge ridge,
            Particle[] pilots,
            Particle[] particles,
            UniformRandomProvider random) {
        Outcome first = HamiltonianMove.apply(curved, ridge.draw(RIDGE_DRAWS), posterior, pilots, random);
        Arrays.setAll(particles, i -> pilots[(int) ((long) i * pilots.length / particles.length)]);
        return first.logEvidence().isEmpty()
                ? first
                : apply(posterior, particles, random).after(first.passes() * pilots.length / particles.length);
    }
}
