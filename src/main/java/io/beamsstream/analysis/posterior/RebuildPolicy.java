package io.beamsstream.analysis.posterior;

import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.model.PosteriorModel;

/**
 * Says when particles that have followed the stream should give way to a fresh pass over the shuffled catalogue. Each
 * rule waits for a fixed share of change, so rebuilding adds only a constant cost per message.
 */
final class RebuildPolicy {
    /** Dividing a likelihood out gives weights whose variance may be infinite, so only small steps are believed. */
    private static final int REFRESHES_PER_REMOVAL = 3;

    /** A chunk of arrivals that drags the posterior further than this was not drawn from it. */
    static final int REFRESHES_PER_ARRIVAL = 12;

    /** A chunk in random order takes one or two. In the background, where nothing waits, a rebuild is cheaper than many more. */
    static final int REFRESHES_TO_CATCH_UP = 3;

    /** The same while the particles are still leaving the prior. Tempering everything in at once takes about as many. */
    static final int REFRESHES_PER_CHUNK = 30;

    /** Below this many objects, every arrival is a surprise. */
    static final int SETTLED_SIZE = 100;

    /** A shuffled stream costs about this many passes over the data; the last rebuild may have shown that it is more. */
    private static final double USUAL_PASSES = 25;

    private static final double TOLERATED_EXCESS = 2.5;

    /** A peak that early objects ruled out, and later ones favour, can be found only by starting again. */
    private static final int GROWTH = 4;

    /** From here on a fresh start would hold up the stream, and the other rules must do. */
    private static final int GROWTH_LIMIT = 20_000;

    /** The writer kept more, so this little means that the likelihood is no longer the one it used. */
    private static final double CREDIBLE_ESS_SHARE = 0.25;

    /** A change to a share f of the objects takes about this many refreshes, times f and the number of parameters. */
    private static final double REFRESHES_PER_PARAMETER = 1.4;

    /** A build from the mode costs about as much as this many refreshes. */
    private static final int REFRESHES_PER_MODE_BUILD = 4;

    /** And a Hamiltonian refresh this many passes. */
    private static final double PASSES_PER_REFRESH = 20;

    /** The number of parameters of a posterior that is built from its mode, and zero for one that is streamed from its prior. */
    private final int modeDimension;

    /** These four are as in {@link Checkpoint.Tally}. */
    long removals;

    double forcedWork;
    long builtWith;
    double buildPasses;

    RebuildPolicy(int modeDimension) {
        this.modeDimension = modeDimension;
    }

    static RebuildPolicy of(PosteriorModel<?> model) {
        return new RebuildPolicy(
                model.likelihood().hasGradient() && !model.likelihood().isMultimodal()
                        ? model.prior().free().size()
                        : 0);
    }

    /** Whether a change to so many objects is worth following, where a build from the mode may be the quicker. */
    ParticleState stateBefore(int changes, int objects) {
        return REFRESHES_PER_PARAMETER * modeDimension * changes > (double) REFRESHES_PER_MODE_BUILD * objects
                ? new ParticleState.Stale("so many objects changed that a fresh start is quicker")
                : new ParticleState.Current();
    }

    /** The most tempering steps that a change to this many objects may take, before the particles are given up. */
    int refreshLimit(int objects, boolean removing) {
        if (modeDimension > 0 && !removing) {
            return REFRESHES_PER_MODE_BUILD;
        }
        if (removing) {
            return REFRESHES_PER_REMOVAL;
        }
        return objects < SETTLED_SIZE ? REFRESHES_PER_CHUNK : REFRESHES_PER_ARRIVAL;
    }

    static ParticleState afterTooManySteps(boolean removing) {
        return new ParticleState.Stale(
                (removing ? "revised or removed objects" : "new objects") + " moved the posterior too far");
    }

    ParticleState resume(Checkpoint.Tally tally, double essShare) {
        removals = tally.removals();
        forcedWork = tally.forcedWork();
        builtWith = tally.builtWith();
        buildPasses = tally.buildPasses();
        return essShare >= CREDIBLE_ESS_SHARE
                ? new ParticleState.Current()
                : new ParticleState.Stale("the stored particles do not fit the stored catalogue");
    }

    void built(int objects, double work) {
        buildPasses = work / Math.max(objects, 1);
        builtWith = objects;
        forcedWork = 0;
        removals = 0;
    }

    /** What particles that have followed the stream to this many objects are worth. */
    ParticleState stateAt(int objects) {
        if (removals > objects / 2) {
            return new ParticleState.Stale("over half of the objects were revised or removed");
        }
        if (objects < SETTLED_SIZE) {
            return new ParticleState.Current();
        }
        double usualPasses = Math.max(USUAL_PASSES, REFRESHES_PER_PARAMETER * modeDimension * PASSES_PER_REFRESH);
        if (forcedWork > TOLERATED_EXCESS * Math.max(usualPasses, buildPasses) * objects) {
            return new ParticleState.Stale("the stream's order kept moving the posterior");
        }
        return objects >= GROWTH * builtWith && builtWith * GROWTH < GROWTH_LIMIT
                ? new ParticleState.Stale("the catalogue grew fourfold")
                : new ParticleState.Current();
    }
}
