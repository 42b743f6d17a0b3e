package io.beamsstream.catalog.rows;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A table, split into named columns and rows of cells. */
@Internal
public interface Rows {
    /** Receives rows in file order. Lines count from 1. */
    interface Visitor {
        /** There is one stripped cell for each column. */
        void row(long line, List<String> cells) throws TableException;

        void unreadable(long line, String fault) throws TableException;
    }

    /**
     * Tells the format from the content.
     *
     * @param expectedColumns names, besides those of fields, by which to know the header
     */
    static Rows read(InputStream input, Collection<String> expectedColumns, Consumer<String> warnings)
            throws IOException, TableException {
        return Formats.read(input, expectedColumns, warnings);
    }

    List<String> columns();

    /** What the file's header says of the whole table. */
    default Map<String, String> keys() {
        return Map.of();
    }

    void visit(Visitor visitor) throws TableException;

    /** Passes over those that cannot be read, for a look ahead of the reading that reports them. */
    default void forEachReadable(Consumer<List<String>> action) throws TableException {
        visit(new Visitor() {
            @Override
            public void row(long line, List<String> cells) {
                action.accept(cells);
            }

            @Override
            public void unreadable(long line, String fault) {}
        });
    }
}
