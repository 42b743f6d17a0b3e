package io.beamsstream.catalog;

import io.beamsstream.catalog.table.ColumnMapping;
import io.beamsstream.catalog.table.RowReader;
import io.beamsstream.catalog.table.Rows;
import io.beamsstream.catalog.table.TableText;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A table of detections, read from CSV, FITRES, ECSV or JSON Lines.
 *
 * @param detections one for each usable row, in file order
 * @param skipped the number of unusable rows
 */
public record Table(List<Detection> detections, int skipped) {

    /** Reads a table in any format, which messages will call by this name. */
    public static Table read(String name, InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        Consumer<String> namedWarnings = warning -> warnings.accept(name + ": " + warning);
        try {
            Rows rows = Rows.of(
                    TableText.read(input, namedWarnings), options.columns().values());
            RowReader reader =
                    new RowReader(rows.columns(), new ColumnMapping(rows.columns(), options, namedWarnings), options);
            rows.visit(reader);
            reportBadRows(reader, options, namedWarnings);
            if (!reader.unmatchedSurveys.isEmpty()) {
                namedWarnings.accept("no row is from these --confirmed-surveys: "
                        + String.join(", ", new TreeSet<>(reader.unmatchedSurveys)));
            }
            warnOfSharedIds(reader.detections, namedWarnings);
            return new Table(reader.detections, reader.badRows);
        } catch (TableException e) {
            throw new TableException(name + ": " + e.getMessage());
        }
    }

    /** By date, except that an object's rows keep their order, so that the same one wins as in the file. */
    public List<Detection> inTimeOrder() {
        double[] dates = new double[detections.size()];
        Map<ObjectId, Double> latest = new HashMap<>();
        for (int row = 0; row < dates.length; row++) {
            Measurement measurement = detections.get(row).measurement();
            double date = measurement == null || Double.isNaN(measurement.mjd())
                    ? Double.NEGATIVE_INFINITY
                    : measurement.mjd();
            dates[row] = latest.merge(detections.get(row).object(), date, Math::max);
        }
        return IntStream.range(0, dates.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> dates[row]))
                .map(detections::get)
                .toList();
    }

    private static void reportBadRows(RowReader reader, TableOptions options, Consumer<String> warnings)
            throws TableException {
        if (reader.badRows == 0) {
            return;
        }
        List<String> lines = new ArrayList<>(reader.faults);
        if (reader.badRows > lines.size()) {
            lines.add("and " + (reader.badRows - lines.size()) + " more");
        }
        String report = reader.badRows + (reader.badRows == 1 ? " unusable row" : " unusable rows") + ":\n  "
                + String.join("\n  ", lines);
        if (reader.lacksProbabilities) {
            report +=
                    "\nIf the objects without a probability have spectra, name their surveys with --confirmed-surveys.";
        }
        if (!options.skipBadRows()) {
            throw new TableException(report + "\nCorrect such rows, or leave them out with --skip-bad-rows.");
        }
        warnings.accept("skipped " + report);
    }

    private static void warnOfSharedIds(List<Detection> detections, Consumer<String> warnings) {
        Map<String, String> firstSurvey = new HashMap<>();
        Set<String> shared = new TreeSet<>();
        for (Detection detection : detections) {
            ObjectId object = detection.object();
            if (!firstSurvey
                    .computeIfAbsent(object.id(), unused -> object.survey())
                    .equals(object.survey())) {
                shared.add(object.id());
            }
        }
        if (!shared.isEmpty()) {
            warnings.accept(
                    "%d %s under several surveys, such as %s. Each counts as a separate object in each survey, so one supernova seen twice counts twice"
                            .formatted(
                                    shared.size(),
                                    shared.size() == 1 ? "id occurs" : "ids occur",
                                    UserText.quote(shared.iterator().next())));
        }
    }
}
