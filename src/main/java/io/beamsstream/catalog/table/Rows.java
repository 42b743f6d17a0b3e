package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** A table's text, split into named columns and rows of cells. */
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
    static Rows of(String text, Collection<String> expectedColumns) throws TableException {
        String first = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElse("");
        if (first.equals("[") || first.equals("{") || first.startsWith("[{")) {
            throw new TableException("this is one JSON document; write JSON Lines, with one object on each line");
        }
        return first.startsWith("{")
                ? new JsonLineRows(text)
                : new DelimitedRows(text, Header.find(text, expectedColumns));
    }

    List<String> columns();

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
