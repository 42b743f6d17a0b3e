package io.beamsstream.model.columns;

import io.beamsstream.Internal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A column of a block that takes memory only for the rows that are not zero. */
@Internal
public final class SparseColumn {
    /** From this many rows on, a whole column takes little more memory, and is far quicker to pass over. */
    private static final int MOST_LISTED = Block.CAPACITY / 2;

    private static final int GROWTH = 16;

    /** In rising order, as unsigned bytes. Null once the column is whole. */
    private byte @Nullable [] rows = new byte[0];

    private float[] values = new float[0];
    private int count;

    public float get(int row) {
        if (rows == null) {
            return values[row];
        }
        int at = placeOf(row, rows);
        return at < count && (rows[at] & 0xFF) == row ? values[at] : 0;
    }

    public void set(int row, float value) {
        if (rows == null) {
            values[row] = value;
            return;
        }
        int at = placeOf(row, rows);
        if (at < count && (rows[at] & 0xFF) == row) {
            values[at] = value;
        } else if (value != 0 && count < MOST_LISTED) {
            insert(at, row, value, rows);
        } else if (value != 0) {
            float[] whole = new float[Block.CAPACITY];
            for (int i = 0; i < count; i++) {
                whole[rows[i] & 0xFF] = values[i];
            }
            whole[row] = value;
            values = whole;
            rows = null;
        }
    }

    /** Adds a multiple of this column to another, for at least the rows before the end. */
    public void addTo(double[] sums, double weight, int end, Products products) {
        byte[] listed = rows;
        if (listed == null) {
            products.addMultiple(weight, values, sums, end);
            return;
        }
        for (int i = 0; i < count; i++) {
            sums[listed[i] & 0xFF] += weight * values[i];
        }
    }

    /** The other column must be zero from the end on. */
    public double dot(double[] other, int end, Products products) {
        byte[] listed = rows;
        if (listed == null) {
            return products.dot(values, other, end);
        }
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += other[listed[i] & 0xFF] * values[i];
        }
        return sum;
    }

    SparseColumn copy() {
        SparseColumn copy = new SparseColumn();
        copy.rows = rows == null ? null : rows.clone();
        copy.values = values.clone();
        copy.count = count;
        return copy;
    }

    private void insert(int at, int row, float value, byte[] listed) {
        byte[] grown = count < listed.length ? listed : Arrays.copyOf(listed, count + GROWTH);
        values = count < values.length ? values : Arrays.copyOf(values, count + GROWTH);
        System.arraycopy(grown, at, grown, at + 1, count - at);
        System.arraycopy(values, at, values, at + 1, count - at);
        grown[at] = (byte) row;
        values[at] = value;
        rows = grown;
        count++;
    }

    /** The first place whose row is not below this one. */
    private int placeOf(int row, byte[] listed) {
        int low = 0;
        for (int high = count; low < high; ) {
            int middle = (low + high) >>> 1;
            if ((listed[middle] & 0xFF) < row) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
