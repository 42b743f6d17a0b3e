package io.beamsstream.survey;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.PositionUnits;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads host redshifts, dust values, classifications, confirmations and subsurveys from a table, as observations. */
public final class ObservationTable {
    /** Besides a detection's own fields. */
    public static final List<String> COLUMNS = Field.LOADED.stream()
            .filter(field -> field.isLenient() || !Field.ALL.contains(field))
            .map(Field::toString)
            .toList();

    private ObservationTable() {}

    /**
     * How to read.
     *
     * @param survey null to read its column
     * @param byPosition whether rows find their objects by position even if they have ids
     * @param defaults for the rows that lack them: the error of a redshift, and the classifier of a probability
     */
    @Internal
    public record Options(@Nullable String survey, boolean byPosition, Map<Field, Object> defaults) {}

    /** A row with {@code zHel} and no {@code z} is heliocentric. The survey, if given, stands in for a column. */
    public static List<Observation> read(PlainTable table, @Nullable String survey) throws TableException {
        return read(table, new Options(survey, false, Map.of()), warning -> {});
    }

    /** A table with positions and no ids is read by position, and so is an export of the Transient Name Server. */
    @Internal
    public static List<Observation> read(PlainTable table, Options options, Consumer<String> warnings)
            throws TableException {
        TnsExport tns = TnsExport.of(table);
        int dec = table.find("dec", "declination");
        boolean byPosition =
                options.byPosition || tns != null || (table.find("id") < 0 && table.find("ra") >= 0 && dec >= 0);
        int id = byPosition ? -1 : table.require("id");
        int ra = byPosition ? table.require("ra") : -1;
        if (byPosition) {
            table.require("dec", "declination");
        }
        int surveyColumn = table.find("survey");
        if (!byPosition && options.survey == null && surveyColumn < 0) {
            throw table.fault("there is no survey column; give the survey that the alerts' profile has with --survey,"
                    + " or match its rows --by-position");
        }
        Map<Field, Integer> columns = new EnumMap<>(Field.class);
        Field.LOADED.forEach(
                field -> columns.put(field, ColumnNames.find(table.columns(), field.columnNames().stream())));
        columns.values().removeIf(column -> column < 0);
        if (byPosition) {
            columns.keySet().removeAll(List.of(Field.RA, Field.DEC));
        }
        if (columns.isEmpty() && tns == null) {
            throw table.fault("there is nothing to load: it has none of the columns " + Field.LOADED);
        }
        List<Integer> quantiles = IntStream.range(0, table.columns().size())
                .filter(column -> HostRedshift.percentileOf(table.columns().get(column)) >= 0)
                .boxed()
                .toList();
        List<Observation> observations = new ArrayList<>();
        PositionUnits units = new PositionUnits();
        table.forEach(row -> {
            ObjectNode values = tns != null ? tns.valuesOf(row) : valuesOf(row, table.columns(), columns);
            try {
                if (!byPosition) {
                    values.put("id", row.text(id))
                            .put("survey", options.survey != null ? options.survey : row.text(surveyColumn));
                } else if (Field.LOADED.stream().anyMatch(field -> values.has(field.toString()))) {
                    Position position = Position.parse(row.text(ra), row.text(dec));
                    if (position == null) {
                        throw row.fault("it has no position");
                    }
                    values.put("ra", position.ra()).put("dec", position.dec());
                } else {
                    // As for most of the name server's objects, which nobody has classified.
                    return;
                }
                addDefaults(options.defaults, tns != null, values);
                addQuantiles(
                        quantiles.stream()
                                .collect(Collectors.toMap(table.columns()::get, row::text, (first, second) -> first)),
                        values);
                Observation observation = Observation.of(values, List.of());
                if (!byPosition) {
                    observation.requireKey();
                }
                if (observation.ra() != null && observation.dec() != null) {
                    units.add(new Position(observation.ra(), observation.dec()));
                }
                observations.add(observation);
            } catch (InvalidDetectionException | IllegalArgumentException e) {
                throw row.fault(String.valueOf(e.getMessage()));
            }
        });
        units.warn("the table", warnings);
        return observations;
    }

    /** @param replacing whether the row's own values are only our guesses */
    private static void addDefaults(Map<Field, Object> defaults, boolean replacing, ObjectNode values) {
        defaults.forEach((field, value) -> {
            Field companion = field == Field.Z_ERR ? Field.Z : Field.P_IA;
            if (values.has(companion.toString()) && (replacing || !values.has(field.toString()))) {
                values.set(field.toString(), ObservationJson.JSON.valueToTree(value));
            }
        });
    }

    /** A table of hosts may have quantiles beside a spectrum too, where they are of no use. */
    static void addQuantiles(Map<String, String> cells, ObjectNode values) throws InvalidDetectionException {
        try {
            if (values.has("z") && values.path("zKind").asText().equals(Observation.PHOTOMETRIC)) {
                HostRedshift.quantilesIn(cells).forEach(values.putArray(ObservationJson.QUANTILES)::add);
            }
        } catch (IllegalArgumentException impossible) {
            throw new InvalidDetectionException(
                    InvalidDetectionException.Reason.OUT_OF_RANGE, String.valueOf(impossible.getMessage()));
        }
    }

    /**
     * Whether a cell's number says nothing. Under any name but its own, a lenient field passes over what it cannot take, as it does in a detection.
     */
    static boolean isAbsent(Field field, String column, double number) {
        return Double.isNaN(number)
                || (!field.admits(number) && (Sentinels.isSentinel(number) || isLenient(field, column)));
    }

    private static boolean isLenient(Field field, String column) {
        return field.isLenient() && !Field.normalise(column).equals(Field.normalise(field.toString()));
    }

    private static ObjectNode valuesOf(PlainTable.Row row, List<String> names, Map<Field, Integer> columns)
            throws TableException {
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        for (Map.Entry<Field, Integer> column : columns.entrySet()) {
            Field field = column.getKey();
            String name = names.get(column.getValue());
            String cell = row.text(column.getValue());
            if (field.isNumeric()) {
                double number = isLenient(field, name) ? NumberCells.parse(cell) : row.number(column.getValue());
                if (!isAbsent(field, name, number)) {
                    values.put(field.toString(), number);
                }
            } else if (field.choices().isEmpty() ? !NumberCells.isEmpty(cell) : !cell.isEmpty()) {
                values.put(field.toString(), cell);
            }
        }
        if (values.has("zHel") && !values.has("z")) {
            values.put("zFrame", Observation.HELIOCENTRIC).set("z", values.remove("zHel"));
        }
        return values;
    }
}
