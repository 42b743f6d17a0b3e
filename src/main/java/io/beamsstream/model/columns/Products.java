package io.beamsstream.model.columns;

import io.beamsstream.Internal;

/** Loops over whole columns of a block. An implementation may run past the end, to finish a vector. */
@Internal
public interface Products {
    Products PLAIN = new Products() {};

    default void addMultiple(double weight, float[] column, double[] sums, int end) {
        for (int row = 0; row < end; row++) {
            sums[row] += weight * column[row];
        }
    }

    /** Sets the result to {@code from − weight × column}. It may be the same array as {@code from}. */
    default void subtractMultiple(double[] from, double weight, double[] column, double[] result, int end) {
        for (int row = 0; row < end; row++) {
            result[row] = from[row] - weight * column[row];
        }
    }

    default double dot(float[] column, double[] other, int end) {
        double sum = 0;
        for (int row = 0; row < end; row++) {
            sum += column[row] * other[row];
        }
        return sum;
    }
}
