package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.Prior;

/** A prior that moves with gradients can use. */
@Internal
public interface SmoothPrior extends Prior {
    /** The edges at which the density drops to zero. It may also be zero within them, which costs only rejections. */
    Bounds bounds();

    /** Of the log density, at a point in the support. */
    double[] gradient(double[] point);
}
