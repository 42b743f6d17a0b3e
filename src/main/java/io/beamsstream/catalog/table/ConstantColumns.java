package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.Rows;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** The columns that {@code --column} gives as constants: a number, as in {@code zp=23.9}, or a text in quotes. */
@Internal
public final class ConstantColumns {
    private static final Pattern QUOTED = Pattern.compile("(['\"])(.*)\\1");

    private ConstantColumns() {}

    /** Each is named as it was asked for. A real column of that name comes first. */
    public static Rows addedTo(Rows rows, Collection<String> asked) {
        List<String> names = asked.stream()
                .distinct()
                .filter(name -> isConstant(name) && !rows.columns().contains(name))
                .toList();
        List<String> cells = names.stream()
                .map(name -> QUOTED.matcher(name).replaceFirst("$2"))
                .toList();
        return names.isEmpty() ? rows : new WidenedRows(rows, names, row -> cells);
    }

    static boolean isConstant(String name) {
        return QUOTED.matcher(name).matches() || !Double.isNaN(NumberCells.parse(name));
    }
}
