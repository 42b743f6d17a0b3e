package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A message or row that cannot be used, with what is wrong in words that its sender can act on. */
public final class InvalidDetectionException extends Exception {
    private static final long serialVersionUID = 1;

    /** The few kinds of fault that are counted separately. */
    public enum Reason {
        MALFORMED,
        MISSING_FIELD,
        WRONG_TYPE,
        NOT_FINITE,
        NEGATIVE_ERROR,
        OUT_OF_RANGE,
        SENTINEL,
        TOO_LARGE,
        TOO_DEEP,
        ID_TOO_LONG,
        CATALOGUE_FULL,
        UNKNOWN_SCHEMA;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Reason reason;
    private final @Nullable Field field;
    private final String fault;

    public InvalidDetectionException(Reason reason, String fault) {
        this(reason, null, fault);
    }

    /** @param fault what follows the field's name in a sentence */
    @Internal
    public InvalidDetectionException(Reason reason, @Nullable Field field, String fault) {
        super(field == null ? fault : field + " " + fault, null, false, false);
        this.reason = reason;
        this.field = field;
        this.fault = fault;
    }

    public Reason reason() {
        return reason;
    }

    @Internal
    public @Nullable Field field() {
        return field;
    }

    @Internal
    public String fault() {
        return fault;
    }
}
