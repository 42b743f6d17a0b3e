package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;

/** What an update is for, which decides how it spends its time. */
@Internal
public enum UpdateMode {
    /** A few changes, whose estimate should not wait: slow work is done in the background. */
    LIVE,
    /** A large batch, for which the main analysis refreshes on the spot. */
    BULK,
    /** Many more changes are waiting, so this estimate will not stand for long, and fewer particles will do. */
    CATCHING_UP,
    /** The last update, which waits for every job, and ends on a refresh so that every particle counts. */
    FINAL
}
