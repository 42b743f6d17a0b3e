package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The HEAD file of an SNANA pair. Each of its rows is an object, and points to that object's rows in the PHOT file. */
final class SnanaHead implements Owners {
    static final String FIRST_ROW = "PTROBS_MIN";
    private static final String LAST_ROW = "PTROBS_MAX";

    private record Span(long last, Owner owner) {}

    private final TreeMap<Long, Span> spans = new TreeMap<>();
    private long rowsSeen;

    SnanaHead(
            PlainTable head,
            String file,
            Curves curves,
            Consumer<IntFunction<String>> watcher,
            PlainTable.FaultAction onFault)
            throws TableException {
        Facts header = FactsReader.ofHeader(head.keys());
        FactsReader reader = new FactsReader(head.columns(), FactsReader.Kind.HEADER);
        int id = head.require("id");
        int first = head.require(FIRST_ROW);
        int last = head.require(LAST_ROW);
        head.forEach(
                row -> {
                    Facts stated = reader.read(row.line(), row::text).completedBy(header);
                    if (row.text(id).isEmpty()) {
                        throw row.unexpected(id, "an id");
                    }
                    long from = (long) row.number(first);
                    long to = (long) row.number(last);
                    Map.Entry<Long, Span> before = spans.floorEntry(to);
                    if (to >= from && (from < 1 || (before != null && before.getValue().last >= from))) {
                        throw row.fault("its rows of photometry, %d to %d, are not its own".formatted(from, to));
                    }
                    Curves.Curve curve = curves.find(stated, false, file + ", row " + row.line());
                    if (curve != null) {
                        watcher.accept(row::text);
                    }
                    if (to >= from) {
                        spans.put(from, new Span(to, Owner.of(curve, stated)));
                    }
                },
                onFault);
    }

    /** Renamed pairs are common, so the file's own name comes before the one that its header gives. */
    static Path photometryOf(Path file, PlainTable head) throws TableException {
        String name = DataFileList.nameOf(file);
        String twin = name.replaceFirst("(.*)HEAD", "$1PHOT").replaceFirst("(.*)head", "$1phot");
        String stated = head.keys().getOrDefault("PHOTFILE", "").replaceFirst(".*[/\\\\]", "");
        return Stream.of(twin, stated)
                .filter(each -> !each.isEmpty() && !each.equals(name))
                .flatMap(each -> DataFileList.sibling(file, each).stream())
                .findFirst()
                .orElseThrow(() -> head.fault("this is an SNANA HEAD file, and its PHOT file is not beside it"));
    }

    /** The HEAD file beside a PHOT file. */
    static Optional<Path> headOf(Path file) {
        String name = DataFileList.nameOf(file);
        return name.matches(".*PHOT\\.FITS(\\.gz)?")
                ? DataFileList.sibling(file, name.replaceFirst("(.*)PHOT", "$1HEAD"))
                : Optional.empty();
    }

    @Override
    public Owner of(PlainTable.Row row) {
        rowsSeen = row.line();
        Map.Entry<Long, Span> span = spans.floorEntry(row.line());
        return span != null && row.line() <= span.getValue().last ? span.getValue().owner : new Owner(null, "");
    }

    /** SNANA puts a separator after each object's rows, so one among them shows that the files are not a pair. */
    boolean owns(PlainTable.Row row) {
        return of(row).curve() != null;
    }

    void requireAllSeen(PlainTable photometry) throws TableException {
        if (!spans.isEmpty() && spans.lastEntry().getValue().last > rowsSeen) {
            throw photometry.fault("it has fewer rows than its HEAD file points to, so the two are not a pair");
        }
    }
}
