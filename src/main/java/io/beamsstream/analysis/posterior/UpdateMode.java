package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;

/** What an update is for, which decides how it spends its time. */
@Internal
public enum UpdateMode {
    /** A few changes, whose estimate should not wait: slow work is done in the background. */
    LIVE,
    /** Slow work is done on the spot. */
    BULK,
    /** Many more changes are waiting, so this estimate will not stand for long, and fewer particles will do. */
    CATCHING_UP,
    /** The last update, which ends on a refresh so that every particle counts. */
    FINAL
}
