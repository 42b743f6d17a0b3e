package io.beamsstream.analysis.posterior;

import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.Peak;
import io.beamsstream.sampler.Prior;
import io.beamsstream.sampler.SmcSampler;
import org.apache.commons.rng.UniformRandomProvider;

/** The point of greatest likelihood when it was sought, and its log likelihood now. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the point is never written to.
record BestFit(double[] point, double logLikelihood) {
    static BestFit near(SmcSampler sampler, Prior prior, LogLikelihood held, UniformRandomProvider random) {
        return new BestFit(Peak.near(sampler, prior, held, random), 0).after(held);
    }

    BestFit after(LogLikelihood change) {
        return new BestFit(point, logLikelihood + change.at(new double[][] {point})[0]);
    }
}
