package io.beamsstream.stream.kafka;

import io.beamsstream.Internal;

/** Something that no retry can mend, and that the service will not work around. The message says what to do. */
@Internal
public final class RefusalException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RefusalException(String message) {
        super(message);
    }
}
