package io.beamsstream.model.distance;

import io.beamsstream.model.columns.Block;

/** The innermost loop. An instance may keep scratch space, and so belongs to one thread. */
interface Kernel {
    /** The log likelihood of every object in a block, added up. */
    double logLikelihood(DistanceMixture mixture, Block block);
}
