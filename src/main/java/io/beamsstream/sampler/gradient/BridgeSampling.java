package io.beamsstream.sampler.gradient;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.UnivariateSolverUtils;
import org.hipparchus.stat.StatUtils;

/**
 * The evidence from two samples of equal size, one of the posterior and one of a proposal (Meng and Wong 1996). It needs only that
 * the two overlap, where an importance sample must cover the whole posterior.
 */
final class BridgeSampling {
    /** So many points that could be of either sample fix the log to 0.3. */
    private static final double LEAST_OVERLAP = 10;

    private BridgeSampling() {}

    /** Each entry is the log of the posterior's density, not normalised, over the proposal's. Empty if the two hardly overlap. */
    static OptionalDouble logEvidence(double[] atPosterior, double[] atProposal) {
        double high = StatUtils.max(atPosterior) + 1;
        double low = Math.min(high, StatUtils.percentile(atProposal, 90)) - 50;
        UnivariateFunction excess = log -> overlap(atProposal, log, 1) - overlap(atPosterior, log, -1);
        if (!(excess.value(low) > 0 && excess.value(high + 50) < 0)) {
            return OptionalDouble.empty();
        }
        double log = UnivariateSolverUtils.solve(excess, low, high + 50);
        return overlap(atProposal, log, 1) >= LEAST_OVERLAP ? OptionalDouble.of(log) : OptionalDouble.empty();
    }

    /** The sum of each point's chance of being from the other sample. */
    private static double overlap(double[] logRatios, double logEvidence, int side) {
        return Arrays.stream(logRatios)
                .map(logRatio -> 1 / (1 + Math.exp(side * (logEvidence - logRatio))))
                .sum();
    }
}
