package io.beamsstream.sampler;

import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A plain Metropolis-Hastings chain, as a check on the particles. It finds the posterior by itself, and then runs with a
 * fixed Gaussian step, doubling in length until it passes the {@link SpectralTest}.
 */
public final class MetropolisChain {
    /** A mixture has false peaks, so several walkers cool from the prior and the best one goes on. */
    private static final int STARTS = 6;

    private static final int COOLING_ROUNDS = 40;
    private static final double FIRST_POWER = 1e-5;
    private static final int STEPS_PER_DIMENSION = 50;
    private static final int TUNING_ROUNDS = 6;
    private static final int FIRST_LENGTH = 1 << 13;
    private static final int MAX_LENGTH = 1 << 21;

    private final List<Particle> states = new ArrayList<>();
    private List<SpectralTest> tests = List.of();
    private double acceptance;

    /** @param effectiveSize how many independent samples the chain should be worth, beyond passing the test */
    public MetropolisChain(Prior prior, LogLikelihood likelihood, int effectiveSize, UniformRandomProvider random) {
        TemperedPosterior posterior = tempered(prior, likelihood, 1);
        AdaptiveRandomWalk walker = burnIn(prior, likelihood, random);
        walker.steps = 0;
        walker.accepted = 0;
        for (int length = FIRST_LENGTH; length <= MAX_LENGTH; length *= 2) {
            while (states.size() < length) {
                walker.step(posterior);
                states.add(walker.current());
            }
            tests = IntStream.range(0, walker.current().point().length)
                    .mapToObj(i -> SpectralTest.of(states.stream()
                            .mapToDouble(state -> state.point()[i])
                            .toArray()))
                    .toList();
            acceptance = (double) walker.accepted / walker.steps;
            if (hasConverged() && effectiveSize() >= effectiveSize) {
                break;
            }
        }
    }

    public int length() {
        return states.size();
    }

    public double[] point(int step) {
        return states.get(step).point();
    }

    public double logLikelihood(int step) {
        return states.get(step).logChange();
    }

    /** One for each coordinate. */
    public List<SpectralTest> tests() {
        return tests;
    }

    public boolean hasConverged() {
        return tests.stream().allMatch(SpectralTest::passed);
    }

    /** Of the slowest coordinate. */
    public double effectiveSize() {
        return 1 / tests.stream().mapToDouble(SpectralTest::varianceRatio).max().orElse(1);
    }

    public double acceptance() {
        return acceptance;
    }

    private static AdaptiveRandomWalk burnIn(Prior prior, LogLikelihood likelihood, UniformRandomProvider random) {
        double[][] draws = new double[500][];
        Arrays.setAll(draws, unused -> prior.draw(random));
        Ellipsoid spread = Ellipsoid.around(draws);
        int roundLength = STEPS_PER_DIMENSION * spread.dimension();
        TemperedPosterior posterior = tempered(prior, likelihood, 1);

        List<AdaptiveRandomWalk> walkers = new ArrayList<>();
        double[] heights = new double[STARTS];
        int best = 0;
        for (Particle start : posterior.evaluate(Arrays.copyOf(draws, STARTS))) {
            AdaptiveRandomWalk walker = new AdaptiveRandomWalk(start, spread, random);
            for (int round = COOLING_ROUNDS; round > 0; round--) {
                walker.tune(
                        tempered(prior, likelihood, Math.pow(FIRST_POWER, (double) round / COOLING_ROUNDS)),
                        roundLength);
            }
            walker.tune(posterior, 2 * roundLength);
            heights[walkers.size()] = walker.tune(posterior, 2 * roundLength);
            best = heights[walkers.size()] > heights[best] ? walkers.size() : best;
            walkers.add(walker);
        }
        for (int round = 1; round <= TUNING_ROUNDS; round++) {
            walkers.get(best).tune(posterior, 3 * round * roundLength);
        }
        return walkers.get(best);
    }

    private static TemperedPosterior tempered(Prior prior, LogLikelihood likelihood, double power) {
        return new TemperedPosterior(prior, LogLikelihood.NONE, likelihood, power);
    }
}
