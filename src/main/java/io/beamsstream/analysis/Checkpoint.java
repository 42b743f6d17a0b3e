package io.beamsstream.analysis;

import java.util.List;

/**
 * What it takes to resume one posterior without refitting. It changes only when the particles move: in between, their
 * weights follow from the catalogue.
 *
 * @param settings the model and cuts that the particles belong to
 * @param particles for each, its coordinates, then its log weight less its log likelihood, then its log likelihood
 */
public record Checkpoint(String settings, Tally tally, List<double[]> particles) {

    /**
     * The sampler's history.
     *
     * @param acceptance of the last refresh
     * @param moved the share of particles that the last refresh moved
     * @param removals objects revised or removed since the last rebuild
     * @param forcedWork passes times objects, in refreshes forced by the weights since the last rebuild
     * @param builtWith the number of objects at the last rebuild
     * @param buildPasses the passes over the data that the last rebuild took
     */
    public record Tally(
            long refreshes,
            long rebuilds,
            String lastRebuild,
            double acceptance,
            double moved,
            long removals,
            double forcedWork,
            long builtWith,
            double buildPasses) {}
}
