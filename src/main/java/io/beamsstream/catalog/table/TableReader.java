package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.Field;
import io.beamsstream.cosmology.Cosmology;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** One table's way from bytes to detections. Every message starts with the name of the file that it is about. */
@Internal
public final class TableReader {
    /** In mag, half of the way from a distance modulus to a supernova's apparent magnitude. */
    private static final double APPARENT = SaltFit.ABSOLUTE_MAGNITUDE / 2;

    private final String name;
    private final TableOptions options;
    private final Consumer<String> warnings;
    private Rows rows;

    /**
     * What was read.
     *
     * @param detections one for each usable row, in file order
     * @param skipped the places of the unusable rows among all of them, from 0
     */
    public record Result(List<Detection> detections, BitSet skipped) {
        public Table table() {
            return new Table(detections, skipped.cardinality());
        }
    }

    /** Work whose messages do not yet say which file they are about. */
    public interface Step<R> {
        R run(Consumer<String> warnings) throws IOException, TableException;
    }

    public TableReader(String name, InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        this.name = name;
        this.options = options;
        this.warnings = warnings;
        rows = about(name, warnings, own -> Lcparam.translate(rowsOf(input, options, own)));
    }

    public static <R> R about(String name, Consumer<String> warnings, Step<R> step) throws IOException, TableException {
        try {
            return step.run(warning -> warnings.accept(name + ": " + warning));
        } catch (TableException e) {
            throw new TableException(name + ": " + e.getMessage());
        }
    }

    public void join(String otherName, InputStream input) throws IOException, TableException {
        rows = about(
                otherName,
                warnings,
                own -> new Join(rows, Lcparam.translate(rowsOf(input, options, own)), options.columns()).rows(own));
    }

    /** Unless it needs errors, {@code muErr} is not read, and is left zero. */
    public Result read(boolean needsErrors) throws IOException, TableException {
        return about(name, warnings, own -> {
            RowReader reader = new RowReader(
                    rows.columns(), new ColumnMapping(rows.columns(), options, needsErrors, own), options);
            rows.visit(reader);
            reportBadRows(reader, own);
            if (!reader.unmatchedSurveys.isEmpty()) {
                own.accept("no row is from these --confirmed-surveys: "
                        + String.join(", ", new TreeSet<>(reader.unmatchedSurveys)));
            }
            // A covariance allows for a supernova that was seen twice.
            if (needsErrors) {
                warnOfSharedIds(reader.detections, own);
            }
            makeModuli(reader.detections, own);
            return new Result(reader.detections, reader.skipped);
        });
    }

    private static Rows rowsOf(InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        return Rows.of(TableText.read(input, warnings), options.columns().values());
    }

    /** The magnitude is fixed, and not fitted to the table, so that tables which are sent apart share their zero point. */
    private static void makeModuli(List<Detection> detections, Consumer<String> warnings) {
        int majority = 0;
        for (Detection detection : detections) {
            Measurement it = detection.measurement();
            if (it != null && it.z() > 0 && !Double.isNaN(it.mu())) {
                majority += it.mu() - Cosmology.hubbleLawModulus(it.z(), it.z()) < APPARENT ? 1 : -1;
            }
        }
        if (majority > 0) {
            warnings.accept("the distances are apparent magnitudes, so " + -SaltFit.ABSOLUTE_MAGNITUDE
                    + " is added to each. That changes only h0");
            // A row that is beyond the field's range either way must still be one that can be stored.
            detections.replaceAll(detection -> detection.with(
                    it -> it.withDistance(Field.MU.limit(it.mu() - SaltFit.ABSOLUTE_MAGNITUDE), it.muErr())));
        }
    }

    private void reportBadRows(RowReader reader, Consumer<String> warnings) throws TableException {
        int badRows = reader.skipped.cardinality();
        if (badRows == 0) {
            return;
        }
        List<String> lines = new ArrayList<>(reader.faults);
        if (badRows > lines.size()) {
            lines.add("and " + (badRows - lines.size()) + " more");
        }
        String report =
                badRows + (badRows == 1 ? " unusable row" : " unusable rows") + ":\n  " + String.join("\n  ", lines);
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
