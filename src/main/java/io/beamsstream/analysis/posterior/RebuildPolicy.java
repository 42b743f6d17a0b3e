package io.beamsstream.analysis.posterior;

import io.beamsstream.analysis.Checkpoint;
import java.util.Optional;

/**
 * Says when, and why, particles that have followed the stream should give way to a fresh pass over the shuffled catalogue. Each
 * rule waits for a fixed share of change, so rebuilding adds only a constant cost per message.
 */
final class RebuildPolicy {
    /**
     * A chunk in random order takes one or two, so one that needs more is better built again. And dividing a likelihood out gives
     * weights whose variance may be infinite, so only small steps are believed.
     */
    static final int FEW_REFRESHES = 3;

    /** For a chunk while the particles are still leaving the prior. Tempering everything in at once takes about as many. */
    static final int REFRESHES_FROM_PRIOR = 30;

    /** Below this many objects, every arrival is a surprise. */
    static final int SETTLED_SIZE = 100;

    /** Over the data, as measured when the particles follow a shuffled stream. */
    private static final double PASSES_PER_STREAM = 25;

    private static final double TOLERATED_EXCESS = 2.5;

    /** A peak that early objects ruled out, and later ones favour, can be found only by starting again. */
    private static final int GROWTH = 4;

    /** From here on a fresh start would hold up the stream, and the other rules must do. */
    private static final int GROWTH_LIMIT = 20_000;

    private final SamplingStrategy.Costs costs;

    /** These four are as in {@link Checkpoint.Tally}. */
    long removals;

    double forcedWork;
    long builtWith;
    double buildPasses;

    RebuildPolicy(SamplingStrategy.Costs costs) {
        this.costs = costs;
    }

    /** The cause, if a change to so many objects is not worth following. */
    Optional<String> causeBefore(int changes, int objects) {
        return when(changes > costs.followedShare() * objects, "so many objects changed that a fresh start is quicker");
    }

    /** The cause, if particles that have followed the stream to this many objects should go no further. */
    Optional<String> causeAt(int objects) {
        boolean settled = objects >= SETTLED_SIZE;
        double usualWork = Math.max(PASSES_PER_STREAM, buildPasses) * objects;
        return when(removals > objects / 2, "over half of the objects were revised or removed")
                .or(() -> when(
                        settled && forcedWork > TOLERATED_EXCESS * usualWork,
                        "the stream's order kept moving the posterior"))
                .or(() -> when(
                        settled && objects >= GROWTH * builtWith && builtWith * GROWTH < GROWTH_LIMIT,
                        "the catalogue grew fourfold"));
    }

    /** The most tempering steps that a change to this many objects may take, before the particles are given up. */
    int refreshLimit(int objects, boolean removing) {
        if (removing) {
            return Math.min(FEW_REFRESHES, costs.temperingSteps());
        }
        return objects < SETTLED_SIZE && costs.tempers() ? REFRESHES_FROM_PRIOR : costs.temperingSteps();
    }

    /** Whether a backlog should go on without a build for now. It gets one each time that it doubles the catalogue. */
    boolean putsOff(int lag, int objects) {
        return !costs.tempers() && lag < objects;
    }

    /** Where nothing is tempered this is no more than a refresh, and so has no cause. */
    static String afterTooManySteps(SamplingStrategy.Costs costs, boolean removing) {
        return costs.tempers()
                ? (removing ? "revised or removed objects" : "new objects") + " moved the posterior too far"
                : "";
    }

    void resume(Checkpoint.Tally tally) {
        removals = tally.removals();
        forcedWork = tally.forcedWork();
        builtWith = tally.builtWith();
        buildPasses = tally.buildPasses();
    }

    void built(int objects, double work) {
        buildPasses = work / Math.max(objects, 1);
        builtWith = objects;
        forcedWork = 0;
        removals = 0;
    }

    private static Optional<String> when(boolean holds, String cause) {
        return holds ? Optional.of(cause) : Optional.empty();
    }
}
