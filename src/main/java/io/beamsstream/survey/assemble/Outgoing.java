package io.beamsstream.survey.assemble;

import io.beamsstream.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A message from {@code assemble}.
 *
 * @param value null for a tombstone
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Outgoing(Destination destination, byte @Nullable [] value) {
    @Internal
    public enum Destination {
        DETECTIONS,
        POSITIONS,
        WAITING,
        LIGHT_CURVES
    }
}
