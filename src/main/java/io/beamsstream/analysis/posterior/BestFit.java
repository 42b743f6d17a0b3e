package io.beamsstream.analysis.posterior;

import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import org.apache.commons.rng.UniformRandomProvider;

/** The best fit when it was sought, and its log likelihood now. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the point is never written to.
record BestFit(double[] point, double logLikelihood) {
    static BestFit near(
            SmcSampler sampler, SamplingStrategy strategy, LogLikelihood held, UniformRandomProvider random) {
        return new BestFit(strategy.bestFit(sampler, held, random), 0).after(held);
    }

    BestFit after(LogLikelihood change) {
        return new BestFit(point, logLikelihood + change.at(new double[][] {point})[0]);
    }
}
