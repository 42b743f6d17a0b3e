package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;

/** What a posterior tells of its slow work, always on the thread that updates it. */
@Internal
public interface SamplingListener {
    void rebuilding(String posterior, int objects, String reason);

    void refreshed(String posterior, long nanos);

    void progressed(String posterior, int done, int objects);

    /** The sampler has given up, and will try again when the objects change. It says the same thing only once. */
    default void failed(String posterior, RuntimeException failure) {}
}
