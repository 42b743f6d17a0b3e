package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.table.TableReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What {@code inspect} says of a table: which column gives each field, the values found there, and what is left over. */
@Internal
public final class TableDescription {
    private TableDescription() {}

    public static List<String> lines(String name, TableReader.Result table) {
        List<String> lines = new ArrayList<>();
        lines.add("%s: %d usable rows, %d unusable"
                .formatted(
                        UserText.printable(name),
                        table.detections().size(),
                        table.skipped().cardinality()));
        lines.add("  %-12s %-20s %s".formatted("Field", "Column", "Values"));
        table.columns()
                .get(0)
                .sources()
                .forEach((field, column) -> lines.add("  %-12s %-20s %s"
                        .formatted(field, UserText.printable(column), valuesOf(field, table.detections()))
                        .stripTrailing()));
        List<String> absent = Field.ALL.stream()
                .filter(field -> !table.columns().get(0).sources().containsKey(field))
                .map(Field::toString)
                .toList();
        add("Shifts", table.columns().get(0).shifts(), lines);
        add("Fields with no column", absent, lines);
        add("Columns that only a --cut can read", table.columns().get(0).unused(), lines);
        return lines;
    }

    private static void add(String title, List<String> names, List<String> lines) {
        if (!names.isEmpty()) {
            lines.add(title + ": " + names.stream().map(UserText::printable).collect(Collectors.joining(", ")));
        }
    }

    private static String valuesOf(Field field, List<Detection> detections) {
        if (field == Field.ID || field == Field.SURVEY) {
            return detections.stream()
                            .map(row -> field == Field.ID
                                    ? row.object().id()
                                    : row.object().survey())
                            .distinct()
                            .count()
                    + " different";
        }
        if (!field.isNumeric()) {
            return "";
        }
        java.util.DoubleSummaryStatistics values = detections.stream()
                .map(Detection::measurement)
                .mapToDouble(it -> it == null ? Double.NaN : it.valueOf(field.toString()))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        return values.getCount() == 0
                ? "none"
                : String.format(
                        Locale.ROOT, "%.6g to %.6g, in %d rows", values.getMin(), values.getMax(), values.getCount());
    }
}
