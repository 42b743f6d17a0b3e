package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What a table's columns were taken for.
 *
 * @param sources the file's column for each field that has one
 * @param shifts the columns that are shifts
 * @param unused all the others
 */
@Internal
public record ColumnUse(Map<Field, String> sources, List<String> shifts, List<String> unused) {
    /** SNANA's zHDERR is then the redshift's error and VPECERR in quadrature. */
    public boolean redshiftErrorHoldsVelocity() {
        return Field.normalise(sources.getOrDefault(Field.Z_ERR, "")).equals("zhderr")
                && unused.stream().map(Field::normalise).anyMatch("vpecerr"::equals);
    }

    /** BBC's bins of redshift have errors that already hold all of the scatter. */
    public boolean isBinned() {
        return Field.normalise(sources.getOrDefault(Field.MU_ERR, "")).equals("mudiferr");
    }

    @Override
    public String toString() {
        return "Columns: "
                + sources.entrySet().stream()
                        .map(source -> source.getKey() + "=" + UserText.printable(source.getValue()))
                        .collect(Collectors.joining(" "))
                + (shifts.isEmpty() ? "" : ", and " + shifts.size() + " of shifts");
    }
}
