package io.beamsstream.catalog.table;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.DetectionBuilder;
import io.beamsstream.catalog.rows.NumberCells;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The columns of a table that hold shifts. */
final class ShiftColumns {
    private final Map<Integer, Shifts.Key> keys = new LinkedHashMap<>();

    ShiftColumns(List<String> columns, Consumer<String> warnings) throws TableException {
        List<String> misnamed = new ArrayList<>();
        Set<Shifts.Key> seen = new HashSet<>();
        for (int column = 0; column < columns.size(); column++) {
            Shifts.Key key = Shifts.Key.ofColumn(columns.get(column));
            if (key != null && !seen.add(key)) {
                throw new TableException("two columns are named " + key);
            } else if (key != null) {
                keys.put(column, key);
            } else if (Shifts.looksLikeColumn(columns.get(column))) {
                misnamed.add(columns.get(column));
            }
        }
        int systematics =
                (int) seen.stream().map(Shifts.Key::systematic).distinct().count();
        if (systematics > Shifts.MAX_SYSTEMATICS) {
            throw new TableException(Shifts.tooMany("the columns hold shifts for", systematics));
        }
        if (!misnamed.isEmpty()) {
            warnings.accept("no shifts are read from " + ColumnNames.list(misnamed)
                    + ". A column of shifts is named shift.NAME.mu, .mB, .x1, .c or .z, and a NAME has "
                    + Shifts.NAME_RULE);
        }
    }

    boolean has(int column) {
        return keys.containsKey(column);
    }

    void read(long line, List<String> cells, NumberCells numbers, DetectionBuilder builder)
            throws InvalidDetectionException, TableException {
        for (Map.Entry<Integer, Shifts.Key> source : keys.entrySet()) {
            String cell = cells.get(source.getKey());
            if (!NumberCells.isEmpty(cell)) {
                double value = numbers.read(line, cell);
                if (Double.isNaN(value)) {
                    throw new InvalidDetectionException(
                            Reason.WRONG_TYPE,
                            source.getValue() + " is " + UserText.quote(cell) + ", not a finite number");
                }
                builder.setShift(source.getValue(), value);
            }
        }
    }
}
