package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.Rows;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.catalog.table.ConstantColumns;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A table of something other than detections, in any format that a {@link Table} may have. Any bad row is an error. */
public final class PlainTable {
    /** Receives each row in turn. */
    public interface RowAction {
        void accept(Row row) throws TableException;
    }

    private final String name;
    private final Rows rows;
    private final NumberCells numbers = new NumberCells();

    private PlainTable(String name, Rows rows) {
        this.name = name;
        this.rows = rows;
    }

    /**
     * Finds a table's columns.
     *
     * @param name how messages refer to the file
     * @param expectedColumns names, besides those of a detection's fields, by which to know the header
     */
    public static PlainTable read(
            String name, InputStream input, List<String> expectedColumns, Consumer<String> warnings)
            throws IOException, TableException {
        try {
            return new PlainTable(
                    name,
                    Rows.read(
                            input,
                            ColumnNames.published(expectedColumns),
                            warning -> warnings.accept(name + ": " + warning)));
        } catch (TableException e) {
            throw new TableException(name + ": " + e.getMessage());
        }
    }

    public List<String> columns() {
        return rows.columns();
    }

    /** With a column for each of these that is a constant and not a column's name. */
    @Internal
    public PlainTable withConstants(Collection<String> asked) {
        return new PlainTable(name, ConstantColumns.addedTo(rows, asked));
    }

    /** What the file's header says of the whole table. */
    @Internal
    public Map<String, String> keys() {
        return rows.keys();
    }

    /** The column with the first of these names that any has, or -1. A detection's field brings its other names along. */
    public int find(String... names) {
        return ColumnNames.find(columns(), Stream.of(names).flatMap(wanted -> {
            Field field = Field.byName(wanted);
            return field == null ? Stream.of(wanted) : field.columnNames().stream();
        }));
    }

    public int require(String... names) throws TableException {
        if (find(names) < 0) {
            throw fault("there is no column " + String.join(" or ", names) + "; the columns are "
                    + ColumnNames.list(columns()));
        }
        return find(names);
    }

    public TableException fault(String message) {
        return new TableException(name + ": " + message);
    }

    public void forEach(RowAction action) throws TableException {
        forEach(action, fault -> {
            throw fault;
        });
    }

    /** Receives the fault of a row that is unreadable, or that an action refuses. */
    @Internal
    public interface FaultAction {
        void accept(TableException fault) throws TableException;
    }

    @Internal
    public void forEach(RowAction action, FaultAction onFault) throws TableException {
        try {
            rows.visit(new Rows.Visitor() {
                @Override
                public void row(long line, List<String> cells) throws TableException {
                    try {
                        action.accept(new Row(line, cells));
                    } catch (TableException fault) {
                        onFault.accept(fault);
                        numbers.refuseAmbiguity();
                    }
                }

                @Override
                public void unreadable(long line, String fault) throws TableException {
                    onFault.accept(new Row(line, List.of()).fault(fault));
                }
            });
        } catch (TableException e) {
            throw fault(String.valueOf(e.getMessage()));
        }
    }

    /** One row. The column -1 reads as an empty cell. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        @Internal
        public long line() {
            return line;
        }

        public String text(int column) {
            return column < 0 ? "" : cells.get(column);
        }

        /** NaN if the cell is empty. */
        public double number(int column) throws TableException {
            if (NumberCells.isEmpty(text(column))) {
                return Double.NaN;
            }
            double value = numbers.read(line, text(column));
            if (!Double.isFinite(value)) {
                throw unexpected(column, "a finite number");
            }
            return value;
        }

        /** NaN for a sentinel too. */
        public double numberUnlessSentinel(int column) throws TableException {
            double value = number(column);
            return Sentinels.isSentinel(value) ? Double.NaN : value;
        }

        public TableException unexpected(int column, String wanted) {
            return fault(UserText.printable(columns().get(column)) + " is " + UserText.quote(text(column)) + ", not "
                    + wanted);
        }

        public TableException fault(String message) {
            return new TableException("line " + line + ": " + message);
        }
    }
}
