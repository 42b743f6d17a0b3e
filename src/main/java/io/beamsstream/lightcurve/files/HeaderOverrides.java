package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Ids;
import io.beamsstream.catalog.table.ColumnNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Tables whose values replace those of the headers, as SNANA's HEADER_OVERRIDE_FILE does. They choose no objects. */
final class HeaderOverrides {
    private static final class Table {
        final Path file;
        final boolean byHost;
        final Map<String, Facts> rows = new HashMap<>();
        final Set<String> disputed = new HashSet<>();
        final Set<String> used = new TreeSet<>();

        Table(Path file, boolean byHost) {
            this.file = file;
            this.byHost = byHost;
        }
    }

    private final List<Table> tables = new ArrayList<>();

    void add(Path file, PlainTable table, PlainTable.FaultAction onFault) throws TableException {
        FactsReader reader = new FactsReader(table.columns(), FactsReader.Kind.OVERRIDES);
        Table own = new Table(file, reader.column("id") < 0 && reader.column("host") >= 0);
        int key = own.byHost ? reader.column("host") : table.require("id");
        Map<String, List<String>> cells = new HashMap<>();
        table.forEach(
                row -> {
                    Facts facts = reader.read(row.line(), row::text);
                    facts.id = "";
                    String id = Ids.comparable(row.text(key));
                    List<String> values = IntStream.range(0, table.columns().size())
                            .mapToObj(row::text)
                            .toList();
                    if (own.rows.putIfAbsent(id, facts) != null && !values.equals(cells.get(id))) {
                        own.disputed.add(id);
                    }
                    cells.putIfAbsent(id, values);
                },
                onFault);
        tables.add(own);
    }

    /** A later table wins over an earlier one. */
    Facts appliedTo(Facts stated) {
        Facts result = stated;
        for (Table table : tables) {
            String key = Ids.comparable(table.byHost ? stated.hostId : stated.id);
            Facts row = table.rows.get(key);
            if (row != null) {
                table.used.add(key);
                result = row.copy().completedBy(result);
                result.survey = stated.survey.isEmpty() ? result.survey : stated.survey;
            }
        }
        return result;
    }

    void report(Consumer<String> notes, Consumer<String> warnings) {
        for (Table table : tables) {
            List<String> disputed =
                    table.used.stream().filter(table.disputed::contains).toList();
            if (table.used.isEmpty()) {
                warnings.accept(table.file + " overrides nothing, since none of its ids is an object's");
            } else if (!disputed.isEmpty()) {
                notes.accept(DataFileList.nameOf(table.file) + " has several values for " + ColumnNames.list(disputed)
                        + ", and the first of each is used");
            }
        }
    }
}
