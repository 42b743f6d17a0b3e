package io.beamsstream.catalog.store;

import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import java.util.function.IntFunction;

/** Finds an identity's slot by open addressing. A hash map would take more memory than the measurements do. */
@Internal
public final class SlotIndex {
    /** 2^32 over the golden ratio, which spreads the hashes of ids that count up. */
    private static final int MIX = 0x9E3779B9;

    private final IntFunction<ObjectId> objectAt;

    /** A hash in the upper half and one more than the slot in the lower, so that zero is an empty cell. */
    private long[] cells = new long[1024];

    private int size;

    public SlotIndex(IntFunction<ObjectId> objectAt) {
        this.objectAt = objectAt;
    }

    /** -1 if it has none. */
    public int find(ObjectId object) {
        int hash = hashOf(object);
        for (int at = home(hash); cells[at] != 0; at = next(at)) {
            int slot = (int) cells[at] - 1;
            if ((int) (cells[at] >> 32) == hash && objectAt.apply(slot).equals(object)) {
                return slot;
            }
        }
        return -1;
    }

    /** The object must have no slot yet. */
    public void add(ObjectId object, int slot) {
        if (++size > cells.length / 4 * 3) {
            long[] old = cells;
            cells = new long[2 * old.length];
            for (long cell : old) {
                if (cell != 0) {
                    place(cell);
                }
            }
        }
        place((long) hashOf(object) << 32 | (slot + 1L));
    }

    private void place(long cell) {
        int at = home((int) (cell >> 32));
        while (cells[at] != 0) {
            at = next(at);
        }
        cells[at] = cell;
    }

    private static int hashOf(ObjectId object) {
        return (object.survey().hashCode() * MIX + object.id().hashCode()) * MIX;
    }

    private int home(int hash) {
        return hash >>> Integer.numberOfLeadingZeros(cells.length - 1);
    }

    private int next(int at) {
        return (at + 1) & (cells.length - 1);
    }
}
