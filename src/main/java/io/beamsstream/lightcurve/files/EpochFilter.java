package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.TellingNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Leaves out the rows of photometry that are marked as no good, and counts them. */
final class EpochFilter {
    private final Conventions conventions;
    private final IgnoreFiles ignoreFiles = new IgnoreFiles();
    private final TellingNames unused;
    private int flagged;
    private int limits;

    interface OfFile {
        boolean keeps(PlainTable.Row row, String id) throws TableException;
    }

    EpochFilter(Conventions conventions, TellingNames unused) {
        this.conventions = conventions;
        this.unused = unused;
    }

    /** @param given the path that led to the file, or null if the file is not one of SNANA's */
    OfFile of(Path file, @Nullable Path given, Map<String, String> keys, EpochColumns columns)
            throws IOException, TableException {
        List<Path> named = conventions.ignoreFiles();
        List<IgnoreFiles.Listed> lists =
                ignoreFiles.of(named != null ? named : given == null ? List.of() : ignoreFiles.beside(file, given));
        Long asked = conventions.flagMask();
        long mask = asked != null
                ? asked
                : lists.stream().mapToLong(list -> list.flagMask).reduce(0, (a, b) -> a | b);
        // These bits only record what the survey's pipeline made of a good epoch.
        long harmless = Stream.of("DETECT", "TRIGGER", "SNRMAX", "NEARPEAK")
                .mapToLong(bit -> (long) Math.max(0, NumberCells.parse(keys.getOrDefault("PHOTFLAG_" + bit, "0"))))
                .reduce(0, (a, b) -> a | b);
        return (row, id) -> {
            if (columns.isLimit(row)) {
                limits++;
                return false;
            }
            if (mask != 0 && (columns.flagOf(row) & mask) != 0) {
                flagged++;
                return false;
            }
            if (asked == null && mask == 0 && columns.hasFlagBesides(row, harmless)) {
                unused.see(columns.flagName(), "1");
            }
            for (IgnoreFiles.Listed list : lists) {
                if (list.removes(id, columns.dateOf(row), row.text(columns.band))) {
                    return false;
                }
            }
            return true;
        };
    }

    void report(Consumer<String> notes) {
        ignoreFiles.report(notes);
        if (flagged > 0) {
            notes.accept("The mask for PHOTFLAG leaves out " + flagged + " epochs");
        }
        if (limits > 0) {
            notes.accept(limits + " upper limits are left out, since they are not measurements");
        }
    }
}
