package io.beamsstream.catalog.table;

import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.Rows;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/** What {@code --column} asks for that is not one column of the table: a constant, or several of which each row has one. */
final class ChosenColumns {
    private ChosenColumns() {}

    static Rows addedTo(Rows rows, Collection<String> asked) {
        Rows widened = ConstantColumns.addedTo(rows, asked);
        for (String names : new LinkedHashSet<>(asked)) {
            List<Integer> columns = Stream.of(names.split(",", -1))
                    .map(name -> ColumnNames.findAsked(rows.columns(), name.strip()))
                    .filter(column -> column >= 0)
                    .toList();
            if (ColumnNames.findAsked(widened.columns(), names) < 0 && !columns.isEmpty()) {
                widened = new WidenedRows(widened, List.of(names), row -> List.of(firstGiven(row, columns)));
            }
        }
        return widened;
    }

    /** Each name that was asked for, with those of a list apart. */
    static Stream<String> namesIn(String asked, List<String> columns) {
        return columns.contains(asked) || ConstantColumns.isConstant(asked)
                ? Stream.of(asked)
                : Stream.of(asked.split(",", -1)).map(String::strip);
    }

    private static String firstGiven(List<String> row, List<Integer> columns) {
        return columns.stream()
                .map(row::get)
                .filter(cell -> !NumberCells.isEmpty(cell) && !Sentinels.isSentinel(NumberCells.parse(cell)))
                .findFirst()
                .orElse(row.get(columns.get(0)));
    }
}
