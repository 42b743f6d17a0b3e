package io.beamsstream.survey;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads host redshifts, dust values, classifications, confirmations and subsurveys from a table, as observations. */
public final class ObservationTable {
    /** Besides a detection's own fields. */
    public static final List<String> COLUMNS = List.of("ra", "dec", "mwebv", "zKind");

    static final List<String> NUMBERS = List.of("ra", "dec", "z", "zErr", "zHel", "mwebv", "hostLogMass", "pIa");
    static final List<String> WORDS = List.of("zKind", "confirmed", "subsurvey");

    private ObservationTable() {}

    /** A row with {@code zHel} and no {@code z} is heliocentric. The survey, if given, stands in for a column. */
    public static List<Observation> read(PlainTable table, @Nullable String survey) throws TableException {
        int id = table.require("id");
        int surveyColumn = table.find("survey");
        if (survey == null && surveyColumn < 0) {
            throw table.fault("there is no survey column; give the survey that the alerts' profile has with --survey");
        }
        Map<String, Integer> columns = new LinkedHashMap<>();
        List.of(NUMBERS, WORDS)
                .forEach(names -> names.stream()
                        .filter(name -> table.find(name) >= 0)
                        .forEach(name -> columns.put(name, table.find(name))));
        if (columns.isEmpty()) {
            throw table.fault("there is nothing to load: it has none of the columns " + NUMBERS + " or " + WORDS);
        }
        List<Integer> quantiles = IntStream.range(0, table.columns().size())
                .filter(column -> HostRedshift.percentileOf(table.columns().get(column)) >= 0)
                .boxed()
                .toList();
        List<Observation> observations = new ArrayList<>();
        table.forEach(row -> {
            ObjectNode values = valuesOf(row, columns)
                    .put("id", row.text(id))
                    .put("survey", survey != null ? survey : row.text(surveyColumn));
            try {
                addQuantiles(
                        quantiles.stream()
                                .collect(Collectors.toMap(table.columns()::get, row::text, (first, second) -> first)),
                        values);
                Observation observation = Observation.of(values, List.of());
                observation.requireKey();
                observations.add(observation);
            } catch (InvalidDetectionException e) {
                throw row.fault(String.valueOf(e.getMessage()));
            }
        });
        return observations;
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

    private static ObjectNode valuesOf(PlainTable.Row row, Map<String, Integer> columns) throws TableException {
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        for (Map.Entry<String, Integer> column : columns.entrySet()) {
            String name = column.getKey();
            if (NUMBERS.contains(name)) {
                // A declination of -9 is a declination.
                double value = name.equals("dec")
                        ? row.number(column.getValue())
                        : row.numberUnlessSentinel(column.getValue());
                if (!Double.isNaN(value)) {
                    values.put(name, value);
                }
            } else if (name.equals("subsurvey")
                    ? !NumberCells.isEmpty(row.text(column.getValue()))
                    : !row.text(column.getValue()).isEmpty()) {
                values.put(name, row.text(column.getValue()));
            }
        }
        if (values.has("zHel") && !values.has("z")) {
            values.put("zFrame", Observation.HELIOCENTRIC).set("z", values.remove("zHel"));
        }
        return values;
    }
}
