package io.beamsstream.survey;

/** A message's schema cannot be had just now. Nothing is wrong with the message, so it should be tried again. */
public final class RegistryUnavailableException extends Exception {
    private static final long serialVersionUID = 1;

    RegistryUnavailableException(String message) {
        super(message);
    }
}
