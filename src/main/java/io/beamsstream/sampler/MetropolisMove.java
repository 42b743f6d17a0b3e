package io.beamsstream.sampler;

import io.beamsstream.sampler.TemperedPosterior.Particle;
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
final class MetropolisMove {
    private static final double SHARE_TO_MOVE = 0.9;

    /** Bounds the cost of a posterior that no proposal suits. */
    private static final int MAX_SWEEPS = 40;

    /** Below this acceptance, one Student-t gives way to a mixture. */
    private static final double GOOD_ACCEPTANCE = 0.4;

    /** Below this, every other sweep is a random walk. */
    private static final double POOR_ACCEPTANCE = 0.1;

    private static final int MIXTURE_COMPONENTS = 6;

    /** The best acceptance for a random walk (Roberts, Gelman and Gilks 1997). */
    private static final double WALK_ACCEPTANCE = 0.234;

    /** An importance sample this even fixes the evidence to a few hundredths in log. */
    private static final double EVEN_SAMPLE = 0.2;

    /**
     * What a move did: its passes over the data, the share of proposals accepted, and of particles moved.
     *
     * @param logEvidence from the independent proposals as an importance sample, if they made a good one
     */
    record Outcome(double passes, double acceptance, double moved, OptionalDouble logEvidence) {}

    private enum Proposal {
        STUDENT,
        MIXTURE,
        WALK
    }

    private final TemperedPosterior target;
    private final Particle[] particles;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;

    /** How far each particle has come, where 1 is as far as an independent draw would be. */
    private final double[] travelled;

    private final DoubleStream.Builder logImportance = DoubleStream.builder();
    private double walkScale;
    private long evaluations;

    MetropolisMove(TemperedPosterior target, Particle[] particles, UniformRandomProvider random) {
        this.target = target;
        this.particles = particles;
        this.random = random;
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        travelled = new double[particles.length];
        walkScale = 1.5 / Math.sqrt(particles[0].point().length);
    }

    /** Moves the particles in place. */
    Outcome run() {
        Proposal proposal = Proposal.STUDENT;
        double accepted = 0;
        int sweeps = 0;
        while (sweeps < MAX_SWEEPS && shareMoved() < SHARE_TO_MOVE) {
            double acceptance = sweep(proposal);
            proposal = switch (proposal) {
                case STUDENT -> acceptance < GOOD_ACCEPTANCE ? Proposal.MIXTURE : Proposal.STUDENT;
                case MIXTURE -> acceptance < POOR_ACCEPTANCE ? Proposal.WALK : Proposal.MIXTURE;
                case WALK -> {
                    walkScale *= Math.exp(3 * (acceptance - WALK_ACCEPTANCE));
                    yield Proposal.MIXTURE;
                }
            };
            accepted += acceptance;
            sweeps++;
        }
        return new Outcome((double) evaluations / particles.length, accepted / sweeps, shareMoved(), logEvidence());
    }

    private OptionalDouble logEvidence() {
        double[] logWeights = logImportance.build().toArray();
        Weights weights = new Weights(logWeights);
        return weights.effectiveSize() >= EVEN_SAMPLE * logWeights.length
                ? OptionalDouble.of(weights.logMean())
                : OptionalDouble.empty();
    }

    private double shareMoved() {
        return (double) Arrays.stream(travelled).filter(way -> way >= 1).count() / travelled.length;
    }

    private double sweep(Proposal proposal) {
        int middle = particles.length / 2;
        int accepted = moveRange(proposal, 0, middle, points(middle, particles.length));
        accepted += moveRange(proposal, middle, particles.length, points(0, middle));
        return (double) accepted / particles.length;
    }

    private int moveRange(Proposal proposal, int from, int to, double[][] others) {
        double[] equalWeights = new double[others.length];
        Arrays.fill(equalWeights, 1);
        Ellipsoid shape = Ellipsoid.around(others, equalWeights);
        StudentMixture independent = proposal == Proposal.MIXTURE
                ? StudentMixture.fit(others, shape, MIXTURE_COMPONENTS, random)
                : StudentMixture.single(shape);
        boolean walking = proposal == Proposal.WALK;

        double[][] proposed = points(from, to);
        for (int i = 0; i < proposed.length; i++) {
            proposed[i] = walking ? shape.step(proposed[i], walkScale, gaussian) : independent.draw(random, gaussian);
        }
        Particle[] candidates = target.evaluate(proposed);

        int accepted = 0;
        for (int i = from; i < to; i++) {
            Particle current = particles[i];
            Particle candidate = candidates[i - from];
            evaluations += candidate.logPrior() == Double.NEGATIVE_INFINITY ? 0 : 1;
            double logRatio = target.logDensity(candidate) - target.logDensity(current);
            if (!walking) {
                double logProposal = independent.logDensity(candidate.point());
                logImportance.add(target.logDensity(candidate) - logProposal);
                logRatio += independent.logDensity(current.point()) - logProposal;
            }
            if (Math.log(random.nextDouble()) < logRatio) {
                // Two independent draws are a squared distance of twice the dimension apart.
                travelled[i] += walking
                        ? shape.distanceSquared(candidate.point(), current.point()) / (2 * shape.dimension())
                        : 1;
                particles[i] = candidate;
                accepted++;
            }
        }
        return accepted;
    }

    private double[][] points(int from, int to) {
        return Arrays.stream(particles, from, to).map(Particle::point).toArray(double[][]::new);
    }
}
