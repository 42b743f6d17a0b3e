package io.beamsstream.catalog.table;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.TableException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** A table's detections, and the rows that gave none. */
final class UsableRows {
    private static final int LISTED_FAULTS = 10;

    final List<Detection> detections = new ArrayList<>();

    /** Of each detection. */
    final LongStream.Builder lines = LongStream.builder();

    final BitSet skipped = new BitSet();
    boolean lacksProbabilities;

    /** The first few, each with its line. */
    private final List<String> faults = new ArrayList<>();

    private int badRows;

    void add(long line, Detection detection) {
        detections.add(detection);
        lines.add(line);
    }

    void skip(long line, String fault) {
        skipped.set(detections.size() + badRows);
        if (badRows++ < LISTED_FAULTS) {
            faults.add("line " + line + ": " + fault);
        }
    }

    void report(boolean skipping, Consumer<String> warnings) throws TableException {
        reportBadRows(skipping, warnings);
        List<String> leftOut = detections.stream()
                .map(row -> row.extras().leftOut())
                .filter(Objects::nonNull)
                .toList();
        if (!leftOut.isEmpty()) {
            warnings.accept("extra fields beyond the limits are left out of " + leftOut.size() + " of the rows, "
                    + Extras.explainLimits(leftOut.get(0)));
        }
    }

    private void reportBadRows(boolean skipping, Consumer<String> warnings) throws TableException {
        if (badRows == 0) {
            return;
        }
        String report =
                badRows + (badRows == 1 ? " unusable row" : " unusable rows") + ":\n  " + String.join("\n  ", faults);
        if (badRows > faults.size()) {
            report += "\n  and " + (badRows - faults.size()) + " more";
        }
        if (lacksProbabilities) {
            report +=
                    "\nIf the objects without a probability have spectra, name their surveys with --confirmed-surveys.";
        }
        if (!skipping) {
            throw new TableException(report + "\nCorrect such rows, or leave them out with --skip-bad-rows.");
        }
        warnings.accept("skipped " + report);
    }
}
