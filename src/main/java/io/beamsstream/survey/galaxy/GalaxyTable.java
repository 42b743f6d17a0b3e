package io.beamsstream.survey.galaxy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.catalog.table.RowReader;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.PositionUnits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A catalogue of galaxies, which is read a row at a time. */
@Internal
public final class GalaxyTable {
    /** Each field's usual columns, besides its own name. */
    private static final Map<String, List<String>> FIELDS = new TreeMap<>(Map.ofEntries(
            Map.entry("id", List.of("GALID", "TARGETID", "ls_id", "name")),
            Map.entry("ra", List.of("RA_GAL", "TARGET_RA", "RAJ2000", "RAdeg")),
            Map.entry("dec", List.of("DECL", "DEC_GAL", "TARGET_DEC", "DEJ2000", "DEdeg")),
            Map.entry("z", List.of("zHel", "z_helio", "redshift")),
            Map.entry("zErr", List.of("redshift_err")),
            Map.entry("zKind", List.of()),
            Map.entry("logMass", List.of("hostLogMass")),
            Map.entry("radius", List.of("shape_r")),
            Map.entry("a", List.of()),
            Map.entry("b", List.of()),
            Map.entry("positionAngle", List.of("PA")),
            Map.entry("revision", List.of()),
            Map.entry("retracted", List.of())));

    private static final List<String> NUMBERS = List.of("z", "zErr", "logMass", "radius", "a", "b", "positionAngle");

    /** No galaxy's spectrum gives an error this large. */
    private static final double ROUGH_ERROR = 0.005;

    private static final int LISTED_FAULTS = 3;

    private final String name;
    private final PlainTable table;
    private final boolean skipBadRows;
    private final Map<String, Integer> columns = new HashMap<>();
    private final List<Integer> quantiles;

    /** The kind of every redshift, where the user gives it in place of a column. */
    private String kind = "";

    /** @param mapped the column of a field, by the field's name */
    public GalaxyTable(String name, PlainTable table, Map<String, String> mapped, boolean skipBadRows)
            throws TableException {
        this.name = name;
        this.table = table;
        this.skipBadRows = skipBadRows;
        FIELDS.forEach((field, others) -> columns.put(
                field, ColumnNames.find(table.columns(), Stream.concat(Stream.of(field), others.stream()))));
        for (Map.Entry<String, String> asked : mapped.entrySet()) {
            map(asked.getKey(), asked.getValue());
        }
        for (String needed : column("retracted") < 0 ? List.of("id", "ra", "dec") : List.of("id")) {
            if (column(needed) < 0) {
                throw table.fault("there is no column %s; name one with --galaxy-column %1$s=NAME. The columns are %s"
                        .formatted(needed, ColumnNames.list(table.columns())));
            }
        }
        quantiles = IntStream.range(0, table.columns().size())
                .filter(column -> HostRedshift.percentileOf(table.columns().get(column)) >= 0)
                .boxed()
                .toList();
    }

    /** The names by which to know its header. */
    public static List<String> expectedColumns(Map<String, String> mapped) {
        return Stream.of(
                        FIELDS.keySet(),
                        FIELDS.values().stream().flatMap(List::stream).toList(),
                        mapped.values())
                .flatMap(Collection::stream)
                .toList();
    }

    /** Checks the position in every row, and the rest of those rows whose position is wanted. Returns how many rows are usable. */
    public long read(Predicate<Position> wanted, Consumer<GalaxyMessage> sink, Consumer<String> warnings)
            throws TableException {
        Reading reading = new Reading(wanted, sink);
        table.forEach(reading, reading::refuse);
        reading.units.warn(name, warnings);
        if (reading.rough > 0) {
            warnings.accept(
                    ("%s: %d redshifts have errors above %s, but count as spectroscopic because there is no zKind."
                                    + " If they are photometric, give --galaxy-column zKind=photometric")
                            .formatted(name, reading.rough, ROUGH_ERROR));
        }
        if (reading.skipped > 0) {
            warnings.accept("%s: skipped %d unusable rows, such as:\n  %s"
                    .formatted(name, reading.skipped, String.join("\n  ", reading.faults)));
        }
        return reading.usable;
    }

    private final class Reading implements PlainTable.RowAction {
        final PositionUnits units = new PositionUnits();
        final List<String> faults = new ArrayList<>();
        long usable;
        long skipped;
        long rough;

        private final Predicate<Position> wanted;
        private final Consumer<GalaxyMessage> sink;
        private final int ra = column("ra");
        private final int dec = column("dec");
        private final int retracted = column("retracted");

        Reading(Predicate<Position> wanted, Consumer<GalaxyMessage> sink) {
            this.wanted = wanted;
            this.sink = sink;
        }

        @Override
        public void accept(PlainTable.Row row) throws TableException {
            GalaxyMessage message;
            try {
                message = messageIn(row);
            } catch (IllegalArgumentException | InvalidDetectionException impossible) {
                throw row.fault(String.valueOf(impossible.getMessage()));
            }
            usable++;
            if (message != null) {
                sink.accept(message);
            }
        }

        void refuse(TableException fault) throws TableException {
            if (!skipBadRows) {
                throw new TableException(
                        fault.getMessage() + "\nCorrect such rows, or leave them out with --skip-bad-rows.");
            }
            if (skipped++ < LISTED_FAULTS) {
                faults.add(String.valueOf(fault.getMessage()));
            }
        }

        private @Nullable GalaxyMessage messageIn(PlainTable.Row row) throws TableException, InvalidDetectionException {
            if (retracted >= 0 && RowReader.isYes(row.text(retracted))) {
                return GalaxyMessage.of(identityIn(row).put("retracted", true));
            }
            Position position = Position.parse(row.text(ra), row.text(dec));
            if (position == null) {
                throw row.fault("the galaxy has no position");
            }
            units.add(position);
            if (!wanted.test(position)) {
                return null;
            }
            ObjectNode fields = valuesIn(row).put("ra", position.ra()).put("dec", position.dec());
            boolean saysKind = column("zKind") >= 0 || !kind.isEmpty();
            rough += !saysKind
                            && fields.path("z").asDouble() > 0
                            && fields.path("zErr").asDouble() > ROUGH_ERROR
                    ? 1
                    : 0;
            return GalaxyMessage.of(fields);
        }
    }

    private ObjectNode identityIn(PlainTable.Row row) throws TableException, InvalidDetectionException {
        ObjectNode fields =
                JsonNodeFactory.instance.objectNode().put("id", RowReader.unrounded(row.text(column("id"))));
        double revision = row.number(column("revision"));
        return Double.isNaN(revision) ? fields : fields.put("revision", revision);
    }

    private ObjectNode valuesIn(PlainTable.Row row) throws TableException, InvalidDetectionException {
        ObjectNode fields = identityIn(row);
        for (String field : NUMBERS) {
            fields.put(field, row.number(column(field)));
        }
        String stated = row.text(column("zKind"));
        fields.put("zKind", NumberCells.isEmpty(stated) ? kind : stated);
        if (!quantiles.isEmpty()) {
            Map<String, String> cells = new HashMap<>();
            quantiles.forEach(column -> cells.put(table.columns().get(column), row.text(column)));
            HostRedshift.quantilesIn(cells).forEach(fields.putArray("zQuantiles")::add);
        }
        return fields;
    }

    private void map(String asked, String source) throws TableException {
        List<String> fields = List.copyOf(FIELDS.keySet());
        int field = ColumnNames.find(fields, Stream.of(asked));
        if (field < 0) {
            throw new IllegalArgumentException("--galaxy-column names the field " + UserText.quote(asked)
                    + ", but those of a galaxy are " + String.join(", ", fields));
        }
        int column = ColumnNames.find(table.columns(), Stream.of(source));
        if (column < 0
                && fields.get(field).equals("zKind")
                && Field.Z_KIND.choices().contains(source)) {
            kind = source;
        } else if (column < 0) {
            throw table.fault("--galaxy-column asks for " + UserText.quote(source) + ", but the columns are "
                    + ColumnNames.list(table.columns()));
        }
        columns.put(fields.get(field), column);
    }

    private int column(String field) {
        return columns.getOrDefault(field, -1);
    }
}
