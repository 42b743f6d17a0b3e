package io.beamsstream.catalog.rows;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Field;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The line that names a table's columns: the one near the top that holds the most names we know, which may follow
 * titles and comments, or be a comment itself.
 *
 * @param keyed whether rows start with a keyword such as SN:, as in SNANA's FITRES
 */
record Header(long line, Delimiter delimiter, List<String> columns, boolean keyed, int knownNames) {
    static final Set<String> KEYS = Set.of("VARNAMES:", "VARLIST:", "VARLIST");

    /** The CSV library's limit. */
    private static final int MAX_COLUMNS = 16_384;
    /** SNANA's documentation blocks run to hundreds of lines. */
    private static final int SEARCHED_LINES = 2000;

    /** No title has this many field names in it by chance, and no usable table has fewer. */
    private static final int CONVINCING = 4;

    private static final int MAX_LENGTH = 1 << 20;

    static Header find(TableText text, Collection<String> expectedColumns) throws TableException {
        Set<String> mapped = expectedColumns.stream().map(Field::normalise).collect(Collectors.toSet());
        Header plain = null;
        Header commented = null;
        Iterator<String> lines = text.lines().iterator();
        for (int line = 1; line <= SEARCHED_LINES && lines.hasNext(); line++) {
            String whole = lines.next();
            String content = whole.substring(0, Math.min(whole.length(), MAX_LENGTH));
            boolean isComment = content.stripLeading().startsWith("#");
            if (!isComment && plain == null) {
                refuseTooWide(content, line);
            }
            Header candidate = read(isComment ? content.replaceFirst("^\\s*#+ *", "") : content, line, mapped);
            if (candidate != null && isComment && (commented == null || candidate.knownNames >= commented.knownNames)) {
                commented = candidate;
            } else if (candidate != null && !isComment && (plain == null || candidate.knownNames > plain.knownNames)) {
                plain = candidate;
            }
            if (plain != null && plain.knownNames >= CONVINCING) {
                return plain;
            }
        }
        if (commented != null && commented.knownNames > (plain == null ? 1 : plain.knownNames)) {
            return commented;
        }
        if (plain == null) {
            throw new TableException("the file is empty: it has no header and no rows");
        }
        if (plain.knownNames == 0 && plain.isMostlyNumbers()) {
            throw new TableException(
                    "the table has no header: line %d is already a row of numbers. Add a first line that names the columns"
                            .formatted(plain.line));
        }
        return plain;
    }

    /** ZTF's forced photometry has commas in its header, and blanks between the cells of its rows. */
    Header fittedTo(TableText text) {
        boolean blanks = delimiter == Delimiter.COMMA
                && columns.size() > 1
                && text.after(line)
                        .lines()
                        .filter(row -> !row.isBlank() && !row.stripLeading().startsWith("#"))
                        .limit(1)
                        .anyMatch(row -> !row.contains(",") && Delimiter.SPACES.count(row) == columns.size());
        return blanks ? new Header(line, Delimiter.SPACES, columns, keyed, knownNames) : this;
    }

    private static void refuseTooWide(String content, int line) throws TableException {
        for (Delimiter delimiter : Delimiter.values()) {
            if (content.length() > MAX_COLUMNS && delimiter.count(content) > MAX_COLUMNS) {
                throw new TableException(
                        "line %d has more than %d columns, which is the limit. Are the table's rows and columns swapped, or its line ends lost?"
                                .formatted(line, MAX_COLUMNS));
            }
        }
    }

    private boolean isMostlyNumbers() {
        return 2
                        * columns.stream()
                                .filter(cell -> !Double.isNaN(NumberCells.parse(cell)))
                                .count()
                >= columns.size();
    }

    private static @Nullable Header read(String content, int line, Set<String> mapped) {
        Header best = null;
        for (Delimiter delimiter : Delimiter.values()) {
            List<String> cells = delimiter.split(content);
            if (cells.stream().allMatch(String::isEmpty) || isAlignedWithTabs(delimiter, cells)) {
                continue;
            }
            boolean keyed = KEYS.contains(cells.get(0).toUpperCase(Locale.ROOT));
            List<String> columns = cells.subList(keyed ? 1 : 0, cells.size());
            Header candidate = new Header(line, delimiter, columns, keyed, countKnown(columns, mapped));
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
            if (!unsplit
                    && !column.endsWith(":")
                    && !column.startsWith("@")
                    && ((Field.byAlias(column) != null && !Field.isLenientAlias(column))
                            || mapped.contains(Field.normalise(column)))) {
                known.add(Field.normalise(column));
            }
        }
        return known.size();
    }
}
