package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.JsonLineRows;
import io.beamsstream.catalog.rows.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One table's way from bytes to detections. Every message starts with the name of the file that it is about. */
@Internal
public final class TableReader {
    private final String name;
    private final TableOptions options;
    private final TableSet set;
    private final Consumer<String> warnings;
    private Rows rows;
    private Predicate<String> keepsExtra = column -> true;
    private boolean simulated;

    /**
     * What was read.
     *
     * @param detections one for each usable row, in file order
     * @param skipped the places of the unusable rows among all of them, from 0
     * @param columns of each table
     */
    public record Result(List<Detection> detections, BitSet skipped, List<ColumnUse> columns) {
        /** With another table's rows after its own. */
        public Result followedBy(Result other) {
            int rows = detections.size() + skipped.cardinality();
            BitSet all = (BitSet) skipped.clone();
            other.skipped.stream().forEach(row -> all.set(rows + row));
            return new Result(
                    Stream.concat(detections.stream(), other.detections.stream())
                            .toList(),
                    all,
                    Stream.concat(columns.stream(), other.columns.stream()).toList());
        }
    }

    /** Work whose messages do not yet say which file they are about. */
    public interface Step<R> {
        R run(Consumer<String> warnings) throws IOException, TableException;
    }

    public TableReader(String name, InputStream input, TableOptions options, TableSet set, Consumer<String> warnings)
            throws IOException, TableException {
        this.name = name;
        this.options = options;
        this.set = set;
        this.warnings = warnings;
        rows = about(name, warnings, own -> rowsOf(input, options, own));
    }

    /** A table that meets no other. */
    public static Result readAlone(String name, InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        TableSet set = new TableSet(1, options, BySurvey.none(), false, List.of());
        Result result = new TableReader(name, input, options, set, warnings).read(true);
        set.report(warnings);
        return result;
    }

    public static <R> R about(String name, Consumer<String> warnings, Step<R> step) throws IOException, TableException {
        try {
            return step.run(warning -> warnings.accept(name + ": " + warning));
        } catch (TableException e) {
            throw new TableException(name + ": " + e.getMessage());
        }
    }

    public void join(String otherName, InputStream input) throws IOException, TableException {
        Matches matches = set.joins.computeIfAbsent(otherName, unused -> new Matches());
        rows = about(otherName, warnings, own -> {
            Rows joined = new Join(rows, rowsOf(input, options, own), options.columns()).rows(matches, own);
            // Now, since a row that lacks the joined columns would otherwise be the first fault.
            if (!set.several) {
                matches.requireAny();
            }
            return joined;
        });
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
                return new Result(found.detections, found.skipped, List.of(ExportedCatalog.columnUse(rows.columns())));
            }
            Rows all = ChosenColumns.addedTo(rows, options.columns().values());
            ColumnMapping mapping =
                    new ColumnMapping(all.columns(), applyingTo(all.columns()), needsErrors, warning -> {
                        if (!simulated || !warning.endsWith(ColumnMapping.NO_MIXTURE)) {
                            own.accept(warning);
                        }
                    });
            ColumnUse use = mapping.use();
            ColumnWarnings doubts = new ColumnWarnings(all, use, mapping.readsFits(), set.quietColumns);
            Amplitudes amplitudes = new Amplitudes(all.columns(), set.sncosmoAmplitudes, set.sharesZeroPoint);
            RowReader.Inspection inspection = (detection, cells) -> {
                doubts.see(cells);
                return amplitudes.inSnanasConvention(detection, cells);
            };
            all.visit(new RowReader(all.columns(), mapping, options, keepsExtra, inspection, found));
            found.report(options.skipBadRows(), own);
            ZeroPoint.correct(found.detections, own);
            if (mapping.readsFits()) {
                amplitudes.report(own);
            }
            doubts.report(found.detections, own);
            // A covariance allows for a supernova that was seen twice.
            set.add(name, found, use, needsErrors && !simulated);
            return new Result(found.detections, found.skipped, List.of(use));
        });
    }

    /** Among several tables, one may lack a column that the options name. */
    private TableOptions applyingTo(List<String> columns) {
        Map<String, String> mapped = new LinkedHashMap<>(options.columns());
        for (String asked : options.columns().values()) {
            ChosenColumns.namesIn(asked, rows.columns())
                    .forEach(each -> (ColumnNames.findAsked(columns, each) < 0 ? set.absentColumns : set.presentColumns)
                            .add(each));
        }
        if (!set.several) {
            return options;
        }
        mapped.values().removeIf(asked -> ColumnNames.findAsked(columns, asked) < 0);
        boolean hasSurveys = ColumnNames.find(columns, Field.SURVEY.columnNames().stream()) >= 0
                || mapped.keySet().stream().anyMatch(field -> Field.byAlias(field) == Field.SURVEY);
        return new TableOptions(
                mapped,
                hasSurveys ? options.confirmedSurveys() : List.of(),
                options.distance(),
                options.probability(),
                options.skipBadRows(),
                options.keepExtras());
    }

    private static Rows rowsOf(InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        Rows rows = Rows.read(input, ColumnNames.published(options.columns().values()), warnings);
        return ExportedCatalog.isReadAsMessages(rows, options) ? rows : PublishedLayouts.translate(rows);
    }
}
