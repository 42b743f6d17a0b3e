package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.model.systematics.Systematics;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One {@code --systematic}: a name or pattern, or {@code NAME=TABLE[:SCALE]}.
 *
 * @param table holds the same objects under the systematic; null if they carry their own shifts
 */
@Internal
public record SystematicOption(String name, @Nullable Path table, double scale) {

    /** Whatever follows the last colon is a scale only if it is a number, so that a path may have colons. */
    public static SystematicOption parse(String text) {
        String[] parts = text.split("=", 2);
        String name = parts[0].strip();
        if (parts.length == 1) {
            return new SystematicOption(name, null, 1);
        }
        int colon = parts[1].lastIndexOf(':');
        double scale = colon < 0
                ? Double.NaN
                : NumberCells.parse(parts[1].substring(colon + 1).strip());
        String table = (Double.isNaN(scale) ? parts[1] : parts[1].substring(0, colon)).strip();
        if (!Shifts.isName(name)
                || name.equals(Systematics.NONE)
                || table.isEmpty()
                || scale == 0
                || Double.isInfinite(scale)) {
            throw new IllegalArgumentException("--systematic " + UserText.quote(text) + " is not NAME=TABLE or"
                    + " NAME=TABLE:SCALE, with a scale other than zero and a name of " + Shifts.NAME_RULE);
        }
        return new SystematicOption(name, Path.of(table), Double.isNaN(scale) ? 1 : scale);
    }

    public static List<SystematicOption> withTables(Collection<String> texts) {
        return texts.stream()
                .map(SystematicOption::parse)
                .filter(option -> option.table != null)
                .distinct()
                .toList();
    }
}
