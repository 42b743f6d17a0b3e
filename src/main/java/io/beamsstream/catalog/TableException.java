package io.beamsstream.catalog;

/** A table that cannot be used as it is. The message names the file, the place and the remedy. */
public final class TableException extends Exception {
    private static final long serialVersionUID = 1;

    TableException(String message) {
        super(message);
    }
}
