package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that a field goes by in tables: its own, and then those of published tables, which mean nothing in a message. */
@Internal
public final class ColumnNames {
    private static final Map<Field, List<String>> PUBLISHED = Map.of(
            Field.ID, List.of("ztfname", "name"),
            Field.Z, List.of("redshift"),
            Field.Z_ERR, List.of("redshift_err"),
            Field.MU, List.of("MU_SH0ES", "m_b_corr"),
            Field.MU_ERR, List.of("MUERR_FINAL", "MU_SH0ES_ERR_DIAG", "m_b_corr_err_DIAG", "e_mu", "dmu"),
            Field.X0_ERR, List.of("e_x0"),
            Field.X1_ERR, List.of("e_x1", "dx1"),
            Field.C, List.of("color", "colour"),
            Field.C_ERR, List.of("e_c", "dcolor"),
            Field.COV_X1_C, List.of("cov_s_c"));

    private ColumnNames() {}

    /** The preferred one first. */
    public static List<String> of(Field field) {
        return Stream.concat(field.aliases().stream(), PUBLISHED.getOrDefault(field, List.of()).stream())
                .toList();
    }

    /** The field that goes by this name, or null. */
    static @Nullable Field fieldOf(String column) {
        return Stream.of(Field.values())
                .filter(field -> find(List.of(column), of(field).stream()) >= 0)
                .findFirst()
                .orElse(null);
    }

    /** With the user's own, for finding a header. */
    public static List<String> published(Collection<String> others) {
        return Stream.concat(PUBLISHED.values().stream().flatMap(List::stream), others.stream())
                .toList();
    }

    /** The column with the first of these names that any has, in any letter case and punctuation, or -1. */
    public static int find(List<String> columns, Stream<String> names) {
        List<String> normalised = columns.stream().map(Field::normalise).toList();
        return names.map(Field::normalise)
                .mapToInt(normalised::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    /** For a message, and so not all of very many. */
    public static String list(Collection<String> names) {
        int most = 40;
        String listed = names.stream().limit(most).map(UserText::quote).collect(Collectors.joining(", "));
        return names.size() > most ? listed + " and " + (names.size() - most) + " more" : listed;
    }
}
