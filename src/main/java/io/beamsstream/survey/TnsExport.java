package io.beamsstream.survey;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The two layouts in which the Transient Name Server exports its objects: the daily file, and the results of a search. */
final class TnsExport {
    /** Many of its redshifts are from the supernova's own broad lines (Blondin and Tonry 2007), and it does not say which. */
    private static final double REDSHIFT_ERROR = 0.005;

    private static final Set<String> STANDARD_IA = Set.of("SN Ia", "SN Ia-91T-like");

    /** These do not say whether it is a Ia. */
    private static final Set<String> VAGUE = Set.of("SN", "SN I", "Other", "NA/Unknown");

    private final int type;
    private final int redshift;
    private final int date;

    private TnsExport(PlainTable table) {
        type = table.find("Obj. Type", "type");
        redshift = table.find("redshift");
        date = ColumnNames.find(table.columns(), Stream.of("discoverydate", "Discovery Date (UT)"));
    }

    /** Null for any other table. */
    static @Nullable TnsExport of(PlainTable table) {
        return table.find("name_prefix") >= 0 || (table.find("Obj. Type") >= 0 && table.find("Discovery Date") >= 0)
                ? new TnsExport(table)
                : null;
    }

    /** Peculiar Ia are not standard candles, so they count as contaminants. */
    ObjectNode valuesOf(PlainTable.Row row) throws TableException {
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        String name = row.text(type);
        if (!NumberCells.isEmpty(name) && !VAGUE.contains(name)) {
            values.put("confirmed", STANDARD_IA.contains(name) ? "Ia" : "non-Ia");
        }
        if (row.number(redshift) > 0) {
            values.put("z", row.number(redshift)).put("zErr", REDSHIFT_ERROR).put("zFrame", Observation.HELIOCENTRIC);
        }
        if (!NumberCells.isEmpty(row.text(date))) {
            try {
                LocalDate day = LocalDate.parse(row.text(date).split("[ T]", -1)[0]);
                values.put("mjd", (double) day.getLong(java.time.temporal.JulianFields.MODIFIED_JULIAN_DAY));
            } catch (DateTimeParseException e) {
                throw row.unexpected(date, "a date such as 2026-03-01");
            }
        }
        return values;
    }
}
