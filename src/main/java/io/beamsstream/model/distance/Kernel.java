package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.model.Hypothesis;

/** The innermost loop. An instance may keep scratch space, and so belongs to one thread. */
@Internal
public interface Kernel {
    /** The log likelihood of every object in a block, added up. */
    double logLikelihood(Hypothesis hypothesis, Block block);
}
