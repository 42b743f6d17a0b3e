package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.codec.ExtrasBuilder;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.JsonLineRows;
import io.beamsstream.catalog.rows.Rows;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The table that {@code beams export} writes: a detection message on each line, with a mark. A marked table is read as
 * the service reads messages, because guessing columns and correcting zero points could change what was stored.
 */
@Internal
public final class ExportedCatalog {
    private static final String MARK = ExtrasBuilder.EXPORT_MARK;

    private ExportedCatalog() {}

    /**
     * One object's line of the export.
     *
     * @param message a detection, as {@link DetectionJson} writes it
     * @param sequence of the estimate that the catalogue belongs to
     */
    public static String line(byte[] message, long sequence) {
        return new String(message, 0, message.length - 1, StandardCharsets.UTF_8) + ",\"" + MARK + "\":\"estimate "
                + sequence + "\"}";
    }

    /** Unless an option asks for its columns to be read in another way. */
    static boolean isReadAsMessages(Rows rows, TableOptions options) {
        return rows instanceof JsonLineRows
                && rows.columns().contains(MARK)
                && options.columns().isEmpty()
                && options.confirmedSurveys().isEmpty()
                && (options.distance() == null || options.distance() == TableOptions.Distance.EITHER);
    }

    static ColumnUse columnUse(List<String> columns) {
        Map<Field, String> sources = new EnumMap<>(Field.class);
        Field.ALL.stream()
                .filter(field -> columns.contains(field.toString()))
                .forEach(field -> sources.put(field, field.toString()));
        Map<Boolean, List<String>> others = columns.stream()
                .filter(column -> !sources.containsValue(column))
                .collect(Collectors.partitioningBy(column -> column.startsWith(Shifts.PREFIX)));
        return new ColumnUse(sources, others.getOrDefault(true, List.of()), others.getOrDefault(false, List.of()));
    }

    static void read(JsonLineRows rows, TableOptions options, UsableRows into) throws TableException {
        rows.visitLines((line, content) -> {
            try {
                into.add(
                        line,
                        DetectionJson.read(
                                content.getBytes(StandardCharsets.UTF_8),
                                options.probability() == TableOptions.Probability.NEEDED));
            } catch (InvalidDetectionException e) {
                into.skip(line, String.valueOf(e.getMessage()));
            }
        });
    }
}
