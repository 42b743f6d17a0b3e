package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.JsonLineRows;
import io.beamsstream.catalog.rows.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One table's way from bytes to detections. Every message starts with the name of the file that it is about. */
@Internal
public final class TableReader {

    private final String name;
    private final TableOptions options;
    private final Consumer<String> warnings;
    private Rows rows;
    private boolean keepsTexts = true;
    private Predicate<String> keepsExtra = column -> true;
    private boolean simulated;

    /**
     * What was read.
     *
     * @param detections one for each usable row, in file order
     * @param skipped the places of the unusable rows among all of them, from 0
     */
    public record Result(List<Detection> detections, BitSet skipped, ColumnUse columns) {}

    /** Work whose messages do not yet say which file they are about. */
    public interface Step<R> {
        R run(Consumer<String> warnings) throws IOException, TableException;
    }

    public TableReader(String name, InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        this.name = name;
        this.options = options;
        this.warnings = warnings;
        rows = about(name, warnings, own -> rowsOf(input, options, own));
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
                otherName, warnings, own -> new Join(rows, rowsOf(input, options, own), options.columns()).rows(own));
    }

    /** For a reader that keeps extra fields only for cuts, which read numbers. */
    public void passOverTexts() {
        keepsTexts = false;
    }

    /** For a simulation, which is large, may repeat its ids, and needs no classifier if it is of Ia alone. */
    public void readAsSimulation(Set<String> extraColumns) {
        Set<String> kept = extraColumns.stream().map(Field::normalise).collect(Collectors.toSet());
        keepsExtra = column -> kept.contains(Field.normalise(column));
        simulated = true;
    }

    /** Unless it needs errors, {@code muErr} is not read, and is left zero. */
    public Result read(boolean needsErrors) throws IOException, TableException {
        return about(name, warnings, own -> {
            UsableRows found = new UsableRows();
            if (ExportedCatalog.isReadAsMessages(rows, options)) {
                ExportedCatalog.read((JsonLineRows) rows, options, found);
                found.report(options.skipBadRows(), own);
                return new Result(found.detections, found.skipped, ExportedCatalog.columnUse(rows.columns()));
            }
            ColumnMapping mapping = new ColumnMapping(rows.columns(), options, needsErrors, warning -> {
                if (!simulated || !warning.endsWith(ColumnMapping.NO_MIXTURE)) {
                    own.accept(warning);
                }
            });
            RowReader reader = new RowReader(rows.columns(), mapping, options, keepsExtra, keepsTexts, found);
            rows.visit(reader);
            found.report(options.skipBadRows(), own);
            if (!reader.unmatchedSurveys.isEmpty()) {
                own.accept("no row is from these --confirmed-surveys: "
                        + String.join(", ", new TreeSet<>(reader.unmatchedSurveys)));
            }
            // A covariance allows for a supernova that was seen twice.
            if (needsErrors && !simulated) {
                RepeatedIds.warn(found.detections, found.lines.build().toArray(), own);
            }
            ZeroPoint.correct(found.detections, own);
            ColumnUse use = mapping.use();
            new ColumnWarnings(use, mapping.readsFits(), own).check(rows.keys().keySet(), found.detections);
            return new Result(found.detections, found.skipped, use);
        });
    }

    private static Rows rowsOf(InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        Rows rows = Rows.read(input, ColumnNames.published(options.columns().values()), warnings);
        return ExportedCatalog.isReadAsMessages(rows, options) ? rows : PublishedLayouts.translate(rows);
    }
}
