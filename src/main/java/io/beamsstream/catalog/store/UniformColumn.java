package io.beamsstream.catalog.store;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A column that takes no memory for as long as every row is the same as the first. */
final class UniformColumn<T> {
    private final int capacity;
    private @Nullable T shared;
    private boolean started;
    private @Nullable List<@Nullable T> rows;

    UniformColumn(int capacity) {
        this.capacity = capacity;
    }

    /** Meaningful only for a row that has been set. */
    @Nullable
    T get(int row) {
        return rows == null ? shared : rows.get(row);
    }

    void set(int row, @Nullable T value) {
        if (!started) {
            shared = value;
            started = true;
        } else if (rows == null && !Objects.equals(value, shared)) {
            rows = new ArrayList<>(Collections.nCopies(capacity, shared));
        }
        if (rows != null) {
            rows.set(row, value);
        }
    }
}
