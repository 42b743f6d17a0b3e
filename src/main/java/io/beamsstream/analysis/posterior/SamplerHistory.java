package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.Checkpoint;

/** What has been done to a posterior's particles, as its estimates and checkpoints tell it. */
final class SamplerHistory {
    private long refreshes;
    private long rebuilds;
    private String lastRebuild = "";
    private double acceptance = 1;
    private double moved = 1;

    void resume(Checkpoint.Tally tally) {
        refreshes = tally.refreshes();
        rebuilds = tally.rebuilds();
        lastRebuild = tally.lastRebuild();
        acceptance = tally.acceptance();
        moved = tally.moved();
    }

    long refreshes() {
        return refreshes;
    }

    /** The shares are those of the last of them. */
    void refreshed(long times, double acceptedShare, double movedShare) {
        refreshes += times;
        acceptance = acceptedShare;
        moved = movedShare;
    }

    /** A build with no cause does not count. */
    void rebuilt(String cause) {
        if (!cause.isEmpty()) {
            rebuilds++;
            lastRebuild = cause;
        }
    }

    void describe(ObjectNode diagnostics) {
        diagnostics
                .put("refreshes", refreshes)
                .put("acceptance", acceptance)
                .put("moved", moved)
                .put("rebuilds", rebuilds);
        if (!lastRebuild.isEmpty()) {
            diagnostics.put("lastRebuild", lastRebuild);
        }
    }

    Checkpoint.Tally tally(RebuildPolicy policy) {
        return new Checkpoint.Tally(
                refreshes,
                rebuilds,
                lastRebuild,
                acceptance,
                moved,
                policy.removals,
                policy.forcedWork,
                policy.builtWith,
                policy.buildPasses);
    }
}
