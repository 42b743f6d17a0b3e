package io.beamsstream.catalog.table;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.codec.Field;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The line that names a table's columns: the one near the top that holds the most names we know, which may follow
 * titles and comments, or be a comment itself.
 *
 * @param end where the rows begin in the text
 * @param keyed whether rows start with a keyword such as SN:, as in SNANA's FITRES
 */
record Header(long line, int end, Delimiter delimiter, List<String> columns, boolean keyed, int knownNames) {
    /** SNANA's documentation blocks run to hundreds of lines. */
    private static final int SEARCHED_LINES = 2000;

    /** No title has this many field names in it by chance, and no usable table has fewer. */
    private static final int CONVINCING = 4;

    private static final int MAX_LENGTH = 1 << 20;

    static Header find(String text, Collection<String> expectedColumns) throws TableException {
        Set<String> mapped = expectedColumns.stream().map(Field::normalise).collect(Collectors.toSet());
        Header plain = null;
        Header commented = null;
        int start = 0;
        for (int line = 1; line <= SEARCHED_LINES && start < text.length(); line++) {
            int newline = text.indexOf('\n', start);
            int end = newline < 0 ? text.length() : newline + 1;
            String content = text.substring(start, Math.min(end, start + MAX_LENGTH));
            boolean isComment = content.stripLeading().startsWith("#");
            Header candidate = read(isComment ? content.replaceFirst("^\\s*#+ *", "") : content, line, end, mapped);
            if (candidate != null && isComment && (commented == null || candidate.knownNames >= commented.knownNames)) {
                commented = candidate;
            } else if (candidate != null && !isComment && (plain == null || candidate.knownNames > plain.knownNames)) {
                plain = candidate;
            }
            if (plain != null && plain.knownNames >= CONVINCING) {
                return plain;
            }
            start = end;
        }
        if (commented != null && commented.knownNames > (plain == null ? 1 : plain.knownNames)) {
            return commented;
        }
        if (plain == null) {
            throw new TableException("the file is empty: it has no header and no rows");
        }
        return plain;
    }

    private static @Nullable Header read(String content, int line, int end, Set<String> mapped) {
        Header best = null;
        for (Delimiter delimiter : Delimiter.values()) {
            List<String> cells = delimiter.split(content);
            if (cells.stream().allMatch(String::isEmpty) || isAlignedWithTabs(delimiter, cells)) {
                continue;
            }
            boolean keyed = cells.get(0).equalsIgnoreCase("VARNAMES:");
            List<String> columns = cells.subList(keyed ? 1 : 0, cells.size());
            Header candidate = new Header(line, end, delimiter, columns, keyed, countKnown(columns, mapped));
            if (best == null || candidate.outranks(best)) {
                best = candidate;
            }
        }
        return best;
    }

    /** With no known name to go by, the error should still list the columns as the user sees them. */
    private boolean outranks(Header other) {
        return knownNames > other.knownNames || (other.columns.size() == 1 && knownNames == other.knownNames);
    }

    private static boolean isAlignedWithTabs(Delimiter delimiter, List<String> cells) {
        int gap = cells.subList(1, cells.size()).indexOf("") + 1;
        return delimiter == Delimiter.TAB
                && gap > 0
                && !cells.stream().skip(gap).allMatch(String::isEmpty);
    }

    private static int countKnown(List<String> columns, Set<String> mapped) {
        Set<String> known = new HashSet<>();
        for (String column : columns) {
            boolean unsplit = column.chars().anyMatch(character -> ",;|\t".indexOf(character) >= 0);
            if (!unsplit && (Field.byAlias(column) != null || mapped.contains(Field.normalise(column)))) {
                known.add(Field.normalise(column));
            }
        }
        return known.size();
    }
}
