package io.beamsstream.catalog.table;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says where a table's columns may not mean what they are taken for, or matter and are not read. */
record ColumnWarnings(ColumnUse use, boolean readsFits, Consumer<String> warnings) {
    private static final List<Field> COVARIANCES =
            Field.OF_FIT.stream().filter(Field::isZeroIfAbsent).toList();

    void check(Set<String> headerKeys, List<Detection> detections) {
        // Beside distances, covariances are those of the fits that the distances came from.
        boolean hasFits = use.sources().containsKey(Field.X0);
        TellingNames.warnOfUnused(
                Stream.concat(use.unused().stream(), headerKeys.stream())
                        .filter(name -> readsFits || !hasFits || !TellingNames.isCovariance(name))
                        .toList(),
                "Map a column with --column, or select by a flag with --cut",
                warnings);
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
            given.forEach(field -> warnOfZeros(field, detections));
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

    private void warnOfZeros(Field field, List<Detection> detections) {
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
