package io.beamsstream.model.columns;

import io.beamsstream.Internal;

/** A run of objects as primitive columns, small enough to stay in cache while particles pass over it. */
@Internal
public final class Block {
    public static final int CAPACITY = 256;

    /** Stands for log 0: below any real exponent, yet finite, so that differences are never NaN. */
    private static final double LOG_OF_ZERO = -1e300;

    private final double[][] columns;
    int size;

    /** Whether a snapshot holds it too, so that it must be copied before it is changed. */
    boolean shared;

    Block(int columnCount) {
        columns = new double[columnCount][CAPACITY];
    }

    /** As a column holds it. */
    public static double logOfProbability(double probability) {
        return Math.max(Math.log(probability), LOG_OF_ZERO);
    }

    public int size() {
        return size;
    }

    public double[] column(int index) {
        return columns[index];
    }

    Block copy() {
        Block copy = new Block(columns.length);
        for (int i = 0; i < columns.length; i++) {
            System.arraycopy(columns[i], 0, copy.columns[i], 0, size);
        }
        copy.size = size;
        return copy;
    }
}
