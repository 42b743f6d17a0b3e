package io.beamsstream.catalog;

import io.beamsstream.Internal;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One statement about an object.
 *
 * @param revision or {@link #NO_REVISION}
 * @param measurement null in a retraction
 */
public record Detection(
        ObjectId object, long revision, @Nullable Measurement measurement) {
    public static final long NO_REVISION = -1;

    public static Detection retraction(ObjectId object) {
        return new Detection(object, NO_REVISION, null);
    }

    /** A retraction stays as it is. */
    @Internal
    public Detection with(UnaryOperator<Measurement> change) {
        return measurement == null ? this : new Detection(object, revision, change.apply(measurement));
    }

    @Internal
    public Extras extras() {
        return measurement == null ? Extras.NONE : measurement.extras();
    }

    @Internal
    public Shifts shifts() {
        return measurement == null ? Shifts.NONE : measurement.shifts();
    }
}
