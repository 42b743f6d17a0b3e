package io.beamsstream.catalog.table;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.Rows;
import io.beamsstream.cosmology.CmbFrame;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Says where a table's columns may not mean what they are taken for, or matter and are not read. */
final class ColumnWarnings {
    private static final int LISTED = 5;
    private static final List<Field> COVARIANCES =
            Field.OF_FIT.stream().filter(Field::isZeroIfAbsent).toList();

    private final ColumnUse use;
    private final boolean readsFits;
    private final TellingNames unused = new TellingNames();
    private final Consumer<IntFunction<String>> watcher;

    /** @param quiet the normalised names that are not to be warned of */
    ColumnWarnings(Rows rows, ColumnUse use, boolean readsFits, Set<String> quiet) {
        this.use = use;
        this.readsFits = readsFits;
        // Beside distances, covariances are those of the fits that the distances came from.
        boolean hasFits = use.sources().containsKey(Field.X0);
        Predicate<String> matters = name ->
                !quiet.contains(Field.normalise(name)) && (readsFits || !hasFits || !TellingNames.isCovariance(name));
        unused.seeKeys(rows.keys(), matters);
        watcher = unused.watch(rows.columns(), matters.and(new HashSet<>(use.unused())::contains));
    }

    void see(List<String> cells) {
        watcher.accept(cells::get);
    }

    void report(List<Detection> detections, Consumer<String> warnings) {
        unused.warn(
                "Map a column with --column, select by a flag with --cut, or silence this with --ignore-columns",
                warnings);
        List<String> doubted = detections.stream()
                .filter(row -> row.measurement() != null
                        && CmbFrame.contradict(
                                row.measurement().z(), row.measurement().zHel()))
                .map(row -> row.object().id())
                .toList();
        if (!doubted.isEmpty()) {
            warnings.accept("zHel is further from z than any motion could put it in " + doubted.size()
                    + " rows, so z is used in its place for "
                    + ColumnNames.list(doubted.subList(0, Math.min(doubted.size(), LISTED)))
                    + (doubted.size() > LISTED ? " and the others" : ""));
        }
        if (nameOf(Field.MU_ERR).endsWith("errdiag")) {
            warnings.accept(
                    UserText.printable(String.valueOf(use.sources().get(Field.MU_ERR)))
                            + " is meant for plots, and gives wrong errors in a fit. Give the published covariance with --covariance");
        }
        if (nameOf(Field.ID).equals("ztfname") && nameOf(Field.Z).equals("redshift")) {
            warnings.accept(
                    "ZTF's redshift is heliocentric, and is taken as it is. For cosmology, add a zHD column in the CMB frame");
        }
        if (readsFits) {
            List<Field> given =
                    COVARIANCES.stream().filter(use.sources()::containsKey).toList();
            given.forEach(field -> warnOfZeros(field, detections, warnings));
            if (!given.isEmpty() && given.size() < COVARIANCES.size()) {
                warnings.accept("no column gives "
                        + COVARIANCES.stream()
                                .filter(field -> !given.contains(field))
                                .map(Field::toString)
                                .collect(Collectors.joining(" or "))
                        + ", which is taken as zero. If one does, name it with --column");
            }
        }
    }

    private void warnOfZeros(Field field, List<Detection> detections, Consumer<String> warnings) {
        long zeros = detections.stream()
                .map(Detection::measurement)
                .filter(it -> it != null && it.get(field) == 0)
                .count();
        if (2 * zeros > detections.size()) {
            warnings.accept(
                    "%s is zero or missing in %d of %d rows. If it was rounded to zero, the distances' errors are wrong; export it with more digits"
                            .formatted(
                                    UserText.printable(
                                            String.valueOf(use.sources().get(field))),
                                    zeros,
                                    detections.size()));
        }
    }

    private String nameOf(Field field) {
        return Field.normalise(use.sources().getOrDefault(field, ""));
    }
}
