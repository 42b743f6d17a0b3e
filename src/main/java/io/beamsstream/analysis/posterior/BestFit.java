package io.beamsstream.analysis.posterior;

import io.beamsstream.model.PosteriorModel;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.Peak;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.gradient.ModeSearch;
import org.apache.commons.rng.UniformRandomProvider;

/** The best fit when it was sought, and its log likelihood now. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the point is never written to.
record BestFit(double[] point, double logLikelihood) {
    /**
     * The greatest likelihood. A model with gradients has parameters that only their priors hold, and so takes the likelihood at
     * the posterior's mode.
     */
    static BestFit near(SmcSampler sampler, PosteriorModel<?> model, LogLikelihood held, UniformRandomProvider random) {
        double[] point = model.likelihood().hasGradient()
                ? new ModeSearch(model.prior(), random).near(sampler.points()[0], held)
                : Peak.near(sampler, model.prior(), held, random);
        return new BestFit(point, 0).after(held);
    }

    BestFit after(LogLikelihood change) {
        return new BestFit(point, logLikelihood + change.at(new double[][] {point})[0]);
    }
}
