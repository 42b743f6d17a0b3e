package io.beamsstream.model.systematics;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood's object with its shifts.
 *
 * @param columns the places of the shifts that are not zero, as {@link Observables#project} numbers them
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Compared by their contents, and never written to.
public record Shifted<T extends FittedObject>(T object, short[] columns, float[] shifts) implements FittedObject {
    static <T extends FittedObject> Shifted<T> of(T object, int count, IntToDoubleFunction shiftInColumn) {
        short[] columns = new short[count];
        float[] shifts = new float[count];
        int kept = 0;
        for (short column = 0; column < count; column++) {
            shifts[kept] = (float) shiftInColumn.applyAsDouble(column);
            if (shifts[kept] != 0) {
                columns[kept++] = column;
            }
        }
        return new Shifted<>(object, Arrays.copyOf(columns, kept), Arrays.copyOf(shifts, kept));
    }

    @Override
    public double z() {
        return object.z();
    }

    @Override
    public double pIa() {
        return object.pIa();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shifted<?> it
                && object.equals(it.object)
                && Arrays.equals(columns, it.columns)
                && Arrays.equals(shifts, it.shifts);
    }

    @Override
    public int hashCode() {
        return object.hashCode();
    }
}
