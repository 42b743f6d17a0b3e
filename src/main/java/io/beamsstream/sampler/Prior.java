package io.beamsstream.sampler;

import org.apache.commons.rng.UniformRandomProvider;

/** A distribution over points that can be drawn from and evaluated. */
public interface Prior {
    double[] draw(UniformRandomProvider random);

    /** Normalised; negative infinity outside the support. */
    double logDensity(double[] point);
}
