package io.beamsstream.model.columns;

import io.beamsstream.Internal;

/** How one kind of object is kept as a row of numbers. What is read must equal what was written. */
@Internal
public interface ColumnLayout<T> {
    int columns();

    /** May also fill columns with what a kernel would otherwise work out for every particle. */
    void write(T object, Block block, int row);

    T read(Block block, int row);
}
