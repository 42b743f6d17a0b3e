package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and lists the columns of a table. */
@Internal
public final class ColumnNames {
    private ColumnNames() {}

    /** The field that goes by this name, or null. Each name of a lenient field stays a column of its own, for cuts. */
    static @Nullable Field fieldOf(String column) {
        return Field.ALL.stream()
                .filter(field -> !field.isLenient() && find(List.of(column), field.columnNames().stream()) >= 0)
                .findFirst()
                .orElse(null);
    }

    /** With the user's own, for finding a header. */
    public static List<String> published(Collection<String> others) {
        return Stream.concat(Field.ALL.stream().flatMap(field -> field.publishedNames().stream()), others.stream())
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

    /** As {@link #find}, but a column of exactly this name comes first. A constant has no other spelling. */
    public static int findAsked(List<String> columns, String name) {
        return columns.contains(name) || ConstantColumns.isConstant(name)
                ? columns.indexOf(name)
                : find(columns, Stream.of(name));
    }

    /** For a message, and so not all of very many. */
    public static String list(Collection<String> names) {
        int most = 40;
        String listed = names.stream().limit(most).map(UserText::quote).collect(Collectors.joining(", "));
        return names.size() > most ? listed + " and " + (names.size() - most) + " more" : listed;
    }
}
