package io.beamsstream.sampler.move;

import io.beamsstream.Internal;
import io.beamsstream.sampler.smc.BridgeSampling;
import io.beamsstream.sampler.smc.Move;
import io.beamsstream.sampler.smc.Move.Outcome;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import io.beamsstream.sampler.smc.Weights;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Spreads freshly resampled particles by Metropolis-Hastings sweeps. Each half of the particles moves under a proposal
 * fitted to the other half, as in Foreman-Mackey et al. 2013, so no proposal depends on the particle that it moves and
 * the target is left exactly invariant.
 */
@Internal
public final class MetropolisMove {
    private static final double SHARE_TO_MOVE = 0.9;

    /** Bounds the cost of a posterior that no proposal suits. */
    private static final int MAX_SWEEPS = 40;

    /** Of draws for one proposal, until one lies in the prior. They cost no pass over the data. */
    private static final int MAX_DRAWS = 16;

    /** Below this acceptance, a proposal with one peak gives way to a mixture. */
    private static final double GOOD_ACCEPTANCE = 0.4;

    /** Below this, every other round is a random walk. */
    private static final double POOR_ACCEPTANCE = 0.1;

    private static final int MIXTURE_COMPONENTS = 6;

    /** Fitting a mixture costs as much as several sweeps over a small catalogue. */
    private static final int SWEEPS_PER_FIT = 4;

    /** The best acceptance for a random walk (Roberts, Gelman and Gilks 1997). */
    private static final double WALK_ACCEPTANCE = 0.234;

    /** In log, of what the draws alone say of the evidence. Any more shows that they have found mass which the particles lack. */
    private static final double TOLERATED_EXCESS = 0.1;

    private enum Proposal {
        SINGLE,
        MIXTURE,
        WALK
    }

    private final TemperedPosterior target;
    private final Particle[] particles;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;

    /** How far each particle has come, where 1 is as far as an independent draw would be. */
    private final double[] travelled;

    /** The log of the target over each independent proposal, at the particles and at the draws. */
    private final DoubleStream.Builder atParticles = DoubleStream.builder();

    private final DoubleStream.Builder atDraws = DoubleStream.builder();
    private double walkScale;
    private long proposals;
    private long acceptances;
    private long evaluations;

    /** Independent ones, with those that fell outside the prior. */
    private long draws;

    private MetropolisMove(TemperedPosterior target, Particle[] particles, UniformRandomProvider random) {
        this.target = target;
        this.particles = particles;
        this.random = random;
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        travelled = new double[particles.length];
        walkScale = 1.5 / Math.sqrt(particles[0].point().length);
    }

    /** As a {@link Move}. Its independent proposals measure the evidence, if the particles have mixed and lack nothing. */
    public static Outcome apply(TemperedPosterior target, Particle[] particles, UniformRandomProvider random) {
        return new MetropolisMove(target, particles, random).run();
    }

    private Outcome run() {
        Proposal proposal = Proposal.SINGLE;
        int middle = particles.length / 2;
        while (proposals < (long) MAX_SWEEPS * particles.length && shareMoved(0, particles.length) < SHARE_TO_MOVE) {
            long proposedBefore = proposals;
            long acceptedBefore = acceptances;
            moveHalf(proposal, 0, middle, Arrays.copyOfRange(particles, middle, particles.length));
            moveHalf(proposal, middle, particles.length, Arrays.copyOfRange(particles, 0, middle));
            double acceptance = (double) (acceptances - acceptedBefore) / (proposals - proposedBefore);
            proposal = switch (proposal) {
                case SINGLE -> acceptance < GOOD_ACCEPTANCE ? Proposal.MIXTURE : Proposal.SINGLE;
                case MIXTURE -> acceptance < POOR_ACCEPTANCE ? Proposal.WALK : Proposal.MIXTURE;
                case WALK -> {
                    walkScale *= Math.exp(3 * (acceptance - WALK_ACCEPTANCE));
                    yield Proposal.MIXTURE;
                }
            };
        }
        double moved = shareMoved(0, particles.length);
        return new Outcome(
                (double) evaluations / particles.length,
                (double) acceptances / proposals,
                moved,
                moved < SHARE_TO_MOVE ? OptionalDouble.empty() : logEvidence());
    }

    private OptionalDouble logEvidence() {
        double[] ofDraws = atDraws.build().toArray();
        double ofDrawsAlone = new Weights(ofDraws).logMean();
        return BridgeSampling.logEvidence(atParticles.build().toArray(), ofDraws).stream()
                .filter(bridged -> ofDrawsAlone - bridged < TOLERATED_EXCESS)
                .findAny();
    }

    private double shareMoved(int from, int to) {
        int moved = 0;
        for (int i = from; i < to; i++) {
            moved += travelled[i] >= 1 ? 1 : 0;
        }
        return (double) moved / (to - from);
    }

    private void moveHalf(Proposal proposal, int from, int to, Particle[] others) {
        double[][] cloud = Particle.points(others);
        Ellipsoid shape = Ellipsoid.around(cloud);
        switch (proposal) {
            case SINGLE -> leap(from, to, singlePeak(others, cloud, shape), 1);
            case MIXTURE ->
                leap(from, to, StudentMixture.fit(cloud, shape, MIXTURE_COMPONENTS, random), SWEEPS_PER_FIT);
            case WALK -> {
                for (int sweep = 0; sweep < SWEEPS_PER_FIT; sweep++) {
                    walk(from, to, shape);
                }
            }
        }
    }

    private StudentMixture singlePeak(Particle[] others, double[][] cloud, Ellipsoid shape) {
        double[] logDensities = new double[others.length];
        for (int i = 0; i < others.length; i++) {
            logDensities[i] = target.logDensity(others[i]);
        }
        QuadraticSurrogate surrogate = QuadraticSurrogate.fit(cloud, logDensities, shape);
        return surrogate != null && surrogate.canStandFor(shape)
                ? StudentMixture.nearlyGaussian(surrogate.shape(), surrogate.misfit())
                : StudentMixture.single(shape);
    }

    private void leap(int from, int to, StudentMixture proposal, int maxSweeps) {
        double[] logProposalHere = new double[to - from];
        for (int i = from; i < to; i++) {
            logProposalHere[i - from] = proposal.logDensity(particles[i].point());
        }
        for (int sweep = 0; sweep < maxSweeps && (sweep == 0 || shareMoved(from, to) < SHARE_TO_MOVE); sweep++) {
            long drawsBefore = draws;
            Particle[] candidates = new Particle[to - from];
            for (int i = 0; i < candidates.length; i++) {
                candidates[i] = drawInPrior(proposal);
            }
            target.addLikelihoods(candidates);
            double logShareKept = Math.log((double) candidates.length / (draws - drawsBefore));
            for (int i = 0; i < candidates.length; i++) {
                double logProposal = proposal.logDensity(candidates[i].point());
                atParticles.add(target.logDensity(particles[from + i]) - logProposalHere[i] + logShareKept);
                atDraws.add(target.logDensity(candidates[i]) - logProposal + logShareKept);
                if (tryMove(from + i, candidates[i], logProposalHere[i] - logProposal)) {
                    logProposalHere[i] = logProposal;
                    travelled[from + i]++;
                }
            }
        }
    }

    /** Drawing again scales the proposal's density in the prior by a constant, which cancels in the Hastings ratio. */
    private Particle drawInPrior(StudentMixture proposal) {
        long limit = draws + MAX_DRAWS;
        Particle candidate;
        do {
            candidate = target.place(proposal.draw(random, gaussian));
        } while (++draws < limit && !candidate.isInPrior());
        return candidate;
    }

    private void walk(int from, int to, Ellipsoid shape) {
        double[][] starts = Particle.points(Arrays.copyOfRange(particles, from, to));
        double[][] ends = new double[starts.length][];
        for (int i = 0; i < starts.length; i++) {
            ends[i] = shape.step(starts[i], walkScale, gaussian);
        }
        Particle[] candidates = target.evaluate(ends);
        for (int i = 0; i < candidates.length; i++) {
            if (tryMove(from + i, candidates[i], 0)) {
                // Two independent draws are a squared distance of twice the dimension apart.
                travelled[from + i] +=
                        shape.distanceSquared(candidates[i].point(), starts[i]) / (2 * shape.dimension());
            }
        }
    }

    private boolean tryMove(int index, Particle candidate, double logHastings) {
        proposals++;
        evaluations += candidate.isInPrior() ? 1 : 0;
        boolean accept = Math.log(random.nextDouble())
                < target.logDensity(candidate) - target.logDensity(particles[index]) + logHastings;
        if (accept) {
            particles[index] = candidate;
            acceptances++;
        }
        return accept;
    }
}
