package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.HostMatch;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.SkyFacts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/** The columns of a table of objects that say, or can take, what a position gives. */
@Internal
public final class SkyColumns {
    private final List<String> names;
    private final Map<String, Integer> found = new HashMap<>();

    public SkyColumns(List<String> names) {
        this.names = names;
    }

    /** A field by any of its names, or another column by its own. -1 if there is none. */
    public int find(String name) {
        return found.computeIfAbsent(
                name,
                unused -> ColumnNames.find(
                        names,
                        Field.OBSERVED.stream()
                                .filter(field -> field.toString().equals(name))
                                .findFirst()
                                .map(Field::headerNames)
                                .orElse(List.of(name))
                                .stream()));
    }

    /** Throws {@link IllegalArgumentException} for a cell that is impossible. The column -1 must read as empty. */
    public SkyFacts read(IntFunction<String> cells) {
        Function<Field, String> text = field -> cells.apply(find(field.toString()));
        ToDoubleFunction<Field> number = field -> {
            String cell = text.apply(field);
            double value = NumberCells.parse(cell);
            if (Double.isNaN(value) && !NumberCells.isEmpty(cell)) {
                throw new IllegalArgumentException(field + " is " + UserText.quote(cell) + ", not a number");
            }
            return Sentinels.isSentinel(value) ? Double.NaN : value;
        };
        return new SkyFacts(
                Position.parse(text.apply(Field.RA), text.apply(Field.DEC)),
                number.applyAsDouble(Field.MWEBV),
                number.applyAsDouble(Field.HOST_LOG_MASS),
                number.applyAsDouble(Field.Z),
                number.applyAsDouble(Field.Z_HEL),
                number.applyAsDouble(Field.Z_ERR),
                HostRedshift.isPhotometric(Map.of(Field.Z_KIND.toString(), text.apply(Field.Z_KIND))));
    }

    /**
     * A row's own cells, with the additions that have a column among them.
     *
     * @param matchedAgain whether what an earlier match said of its host must go
     */
    public List<String> completed(IntFunction<String> cells, Map<String, String> additions, boolean matchedAgain) {
        List<String> row = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            boolean outdated = (matchedAgain && HostMatch.FIELDS.contains(names.get(column)))
                    || (SkyFacts.replaceRedshift(additions) && HostRedshift.percentileOf(names.get(column)) >= 0);
            row.add(outdated ? "" : cells.apply(column));
        }
        additions.forEach((name, cell) -> {
            if (find(name) >= 0) {
                row.set(find(name), cell);
            }
        });
        return row;
    }
}
