package io.beamsstream.model.population;

import io.beamsstream.model.columns.Block;
import org.jspecify.annotations.Nullable;

/** The innermost loop. An instance may keep scratch space, and so belongs to one thread. */
interface PopulationKernel {
    /** The log likelihood of every object in a block, added up. Their derivatives are added to the scores, if there are any. */
    double logLikelihood(PopulationMixture mixture, Block block, @Nullable Scores scores);
}
