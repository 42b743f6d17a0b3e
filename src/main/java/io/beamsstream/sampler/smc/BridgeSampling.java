package io.beamsstream.sampler.smc;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.UnivariateSolverUtils;
import org.hipparchus.stat.StatUtils;

/**
 * The evidence from two samples of equal size, one of the posterior and one of a proposal (Meng and Wong 1996). It needs only that
 * the two overlap, where an importance sample must cover the whole posterior.
 */
@Internal
public final class BridgeSampling {
    /** So many points that could be of either sample fix the log to 0.3. */
    private static final double LEAST_OVERLAP = 10;

    /** In log, about a typical ratio at the posterior. Samples that overlap leave the evidence well within it. */
    private static final double RANGE = 50;

    private BridgeSampling() {}

    /** Each entry is the log of the posterior's density, not normalised, over the proposal's. Empty if the two hardly overlap. */
    public static OptionalDouble logEvidence(double[] atPosterior, double[] atProposal) {
        double typical = StatUtils.percentile(atPosterior, 50);
        double[] inverseAtPosterior =
                Arrays.stream(atPosterior).map(log -> Math.exp(typical - log)).toArray();
        double[] ratiosAtProposal =
                Arrays.stream(atProposal).map(log -> Math.exp(log - typical)).toArray();
        UnivariateFunction excess =
                log -> overlap(ratiosAtProposal, Math.exp(log)) - overlap(inverseAtPosterior, Math.exp(-log));
        if (!(excess.value(-RANGE) > 0 && excess.value(RANGE) < 0)) {
            return OptionalDouble.empty();
        }
        double log = UnivariateSolverUtils.solve(excess, -RANGE, RANGE, 1e-4);
        return overlap(ratiosAtProposal, Math.exp(log)) >= LEAST_OVERLAP
                ? OptionalDouble.of(typical + log)
                : OptionalDouble.empty();
    }

    /** The sum of each point's chance of being from the other sample, given the ratio at which that is a half. */
    private static double overlap(double[] ratios, double even) {
        double sum = 0;
        for (double ratio : ratios) {
            sum += 1 - even / (even + ratio);
        }
        return sum;
    }
}
