package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.Prior;

/** A prior that moves with gradients can use. */
@Internal
public interface SmoothPrior extends Prior {
    /** The edges at which the density drops to zero. It may also be zero within them, which costs only rejections. */
    Bounds bounds();

    /** The few coordinates along which the posterior may be a long, bent ridge. Given those, the rest are taken to be nearly Gaussian. */
    default int[] curved() {
        return new int[0];
    }

    /** Of the log density, at a point in the support. */
    double[] gradient(double[] point);
}
