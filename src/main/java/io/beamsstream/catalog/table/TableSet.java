package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Surveys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** The tables that one command reads, whose columns may differ. What is asked of them all need only be true of one. */
@Internal
public final class TableSet {
    final BySurvey<Boolean> sncosmoAmplitudes;
    final boolean sharesZeroPoint;
    final boolean several;
    final Set<String> quietColumns;

    /** As they were given, by their comparable form. */
    final Map<String, String> unmatchedSurveys = new TreeMap<>();

    final Map<String, Matches> joins = new LinkedHashMap<>();
    final Set<String> absentColumns = new LinkedHashSet<>();
    final Set<String> presentColumns = new HashSet<>();

    private final Set<String> surveys = new HashSet<>();
    private final List<Detection> compared = new ArrayList<>();
    private final LongStream.Builder lines = LongStream.builder();
    private final TreeMap<Integer, String> namesByFirstRow = new TreeMap<>();
    private final List<String> withStatedDistances = new ArrayList<>();

    /**
     * Before any is read.
     *
     * @param sharesZeroPoint whether their objects will meet others, in a service or a bias correction
     * @param quietColumns those that are known not to matter, and are not warned of
     */
    public TableSet(
            int tables,
            TableOptions options,
            BySurvey<Boolean> sncosmoAmplitudes,
            boolean sharesZeroPoint,
            List<String> quietColumns) {
        several = tables > 1;
        this.sncosmoAmplitudes = sncosmoAmplitudes;
        this.sharesZeroPoint = sharesZeroPoint || several;
        this.quietColumns = quietColumns.stream().map(Field::normalise).collect(Collectors.toSet());
        options.confirmedSurveys().forEach(survey -> unmatchedSurveys.put(Surveys.comparable(survey), survey.strip()));
    }

    /** @param compare whether its ids should be unique */
    void add(String name, UsableRows rows, ColumnUse use, boolean compare) {
        rows.detections.stream().map(row -> row.object().survey()).distinct().forEach(surveys::add);
        if (compare) {
            namesByFirstRow.put(compared.size(), name);
            compared.addAll(rows.detections);
            rows.lines.build().forEach(lines::add);
            if (use.sources().containsKey(Field.MU)) {
                withStatedDistances.add(name);
            }
        }
    }

    /** Once all are read. */
    public void report(Consumer<String> warnings) throws IOException, TableException {
        absentColumns.removeAll(presentColumns);
        if (!absentColumns.isEmpty()) {
            throw new TableException("--column asks for " + ColumnNames.list(absentColumns) + ", which no table has");
        }
        for (Map.Entry<String, Matches> join : joins.entrySet()) {
            var unused = TableReader.about(join.getKey(), warnings, own -> {
                join.getValue().report("Their cells in its columns are empty, which makes a shift zero", own);
                return true;
            });
        }
        Consumer<String> ofAll = warning -> warnings.accept((several || namesByFirstRow.isEmpty()
                        ? ""
                        : namesByFirstRow.firstEntry().getValue() + ": ")
                + warning);
        surveys.forEach(survey -> unmatchedSurveys.remove(Surveys.comparable(survey)));
        if (!unmatchedSurveys.isEmpty()) {
            ofAll.accept("no row is from these --confirmed-surveys: "
                    + String.join(", ", new TreeSet<>(unmatchedSurveys.values())));
        }
        sncosmoAmplitudes.warnOfAbsent("--x0-convention", surveys, warnings);
        long[] all = lines.build().toArray();
        RepeatedIds.warn(
                compared,
                row -> "line " + all[row]
                        + (several ? " of " + namesByFirstRow.floorEntry(row).getValue() : ""),
                ofAll);
        if (withStatedDistances.size() > 1) {
            warnings.accept(
                    "the distances of " + String.join(" and ", withStatedDistances)
                            + " are taken to share one zero point. If they were made with different H0 or M, the cosmology is biased");
        }
    }
}
