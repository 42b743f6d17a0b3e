package io.beamsstream.catalog;

import io.beamsstream.Internal;

/** A table that cannot be used as it is. The message names the file, the place and the remedy. */
public final class TableException extends Exception {
    private static final long serialVersionUID = 1;

    @Internal
    public TableException(String message) {
        super(message);
    }
}
