package io.beamsstream.cli.output;

import static io.beamsstream.cli.output.Cells.decimal;
import static io.beamsstream.cli.output.Cells.significant;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.simulation.MockSurvey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints simulated detections as CSV. */
@Internal
public final class MockTable {
    private static final int ROWS_BETWEEN_CHECKS = 4096;

    private record Column(String name, Function<Measurement, String> cell) {
        String of(@Nullable Measurement measurement) {
            return measurement == null ? "" : cell.apply(measurement);
        }
    }

    /** They follow even the columns of revisions, so that all others keep their places. */
    private static final List<Column> LAST = List.of(
            new Column(MockSurvey.TRUE_Z, object -> decimal(object.valueOf(MockSurvey.TRUE_Z), 7)),
            new Column(MockSurvey.TRUE_MU, object -> decimal(object.valueOf(MockSurvey.TRUE_MU), 5)));

    private final List<Column> columns = new ArrayList<>();

    private MockTable(Stream<Column> measured) {
        columns.add(new Column("mjd", object -> decimal(object.mjd(), 4)));
        columns.add(new Column("z", object -> decimal(object.z(), 7)));
        columns.addAll(measured.toList());
        columns.add(new Column("pIa", object -> decimal(object.pIa(), 7)));
        columns.add(new Column("confirmed", object -> object.confirmed().toString()));
        columns.add(new Column(MockSurvey.TRUE_IA, object -> decimal(object.valueOf(MockSurvey.TRUE_IA), 0)));
    }

    public static MockTable ofDistances() {
        return new MockTable(Stream.of(
                new Column("mu", object -> decimal(object.mu(), 5)),
                new Column("muErr", object -> decimal(object.muErr(), 5))));
    }

    public static MockTable ofSaltFits() {
        return new MockTable(Stream.concat(
                Field.OF_FIT.stream()
                        .map(field -> new Column(field.toString(), object -> significant(object.get(field)))),
                Stream.of(new Column("hostLogMass", object -> decimal(object.hostLogMass(), 3)))));
    }

    /** Only a revised survey has the columns of revisions and retractions. */
    public void print(Stream<Detection> detections, boolean revised, Terminal terminal) throws IOException {
        StringJoiner header = new StringJoiner(",", "id,survey,", "\n");
        columns.forEach(column -> header.add(column.name));
        if (revised) {
            header.add("revision").add("retracted");
        }
        LAST.forEach(column -> header.add(column.name));
        terminal.out().print(header);
        Iterator<Detection> rows = detections.iterator();
        for (long row = 1; rows.hasNext(); row++) {
            terminal.out().print(row(rows.next(), revised));
            if (row % ROWS_BETWEEN_CHECKS == 0) {
                terminal.checkOutput();
            }
        }
        terminal.checkOutput();
    }

    private String row(Detection detection, boolean revised) {
        StringJoiner cells = new StringJoiner(",", "", "\n")
                .add(detection.object().id())
                .add(detection.object().survey());
        Measurement measurement = detection.measurement();
        columns.forEach(column -> cells.add(column.of(measurement)));
        if (revised) {
            cells.add(Long.toString(detection.revision())).add(Boolean.toString(measurement == null));
        }
        LAST.forEach(column -> cells.add(column.of(measurement)));
        return cells.toString();
    }
}
