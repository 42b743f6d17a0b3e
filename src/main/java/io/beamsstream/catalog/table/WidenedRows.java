package io.beamsstream.catalog.table;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.rows.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A table with more columns, whose cells follow from the rest of each row. */
record WidenedRows(Rows rows, List<String> added, Cells cells) implements Rows {
    interface Cells {
        /** One for each added column. */
        List<String> after(List<String> row);
    }

    @Override
    public List<String> columns() {
        return Stream.concat(rows.columns().stream(), added.stream()).toList();
    }

    @Override
    public Map<String, String> keys() {
        return rows.keys();
    }

    @Override
    public void visit(Visitor visitor) throws TableException {
        rows.visit(new Visitor() {
            @Override
            public void row(long line, List<String> own) throws TableException {
                List<String> all = new ArrayList<>(own);
                all.addAll(cells.after(own));
                visitor.row(line, all);
            }

            @Override
            public void unreadable(long line, String fault) throws TableException {
                visitor.unreadable(line, fault);
            }
        });
    }
}
