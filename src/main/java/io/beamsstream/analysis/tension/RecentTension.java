package io.beamsstream.analysis.tension;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.UpdateMode;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A tension that costs some passes over the objects, and so is worked out again only once enough of them have changed. */
@Internal
public final class RecentTension {
    /** That many move it by about a tenth of a sigma. */
    private static final double STALE_SHARE = 0.01;

    private @Nullable Tension tension;
    private boolean known;
    private long changesTaken;

    /**
     * Empty if there is none, or the last one is stale and no other can be made now.
     *
     * @param changes a count of the changes to the objects, which only rises
     * @param objects how many there are
     */
    public Optional<Tension> get(long changes, int objects, UpdateMode mode, Supplier<Optional<Tension>> maker) {
        if (!known || Math.abs(changes - changesTaken) > (mode == UpdateMode.FINAL ? 0 : STALE_SHARE * objects)) {
            known = mode != UpdateMode.CATCHING_UP;
            tension = known ? maker.get().orElse(null) : null;
            changesTaken = changes;
        }
        return Optional.ofNullable(tension);
    }
}
