package io.beamsstream.stream;

/** Something that no retry can mend, and that the service will not work around. The message says what to do. */
final class RefusalException extends RuntimeException {
    private static final long serialVersionUID = 1;

    RefusalException(String message) {
        super(message);
    }
}
