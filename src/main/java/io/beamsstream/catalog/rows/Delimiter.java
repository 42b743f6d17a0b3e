package io.beamsstream.catalog.rows;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/** What separates a table's cells. Where several fit a header equally well, the first wins. */
enum Delimiter {
    COMMA(','),
    SEMICOLON(';'),
    TAB('\t'),
    BAR('|'),
    SPACES(' ');

    private final char character;

    Delimiter(char character) {
        this.character = character;
    }

    /** Not for {@link #SPACES}, where a run of blanks is one separator. */
    CsvReader<CsvRecord> records(Reader text) {
        return CsvReader.builder()
                .fieldSeparator(character)
                .commentStrategy(CommentStrategy.SKIP)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text);
    }

    List<String> split(String line) {
        if (this == SPACES) {
            return splitAtBlanks(line);
        }
        try {
            return records(new StringReader(line)).stream()
                    .findFirst()
                    .map(Delimiter::cells)
                    .orElse(List.of());
        } catch (CsvParseException e) {
            return List.of();
        }
    }

    /** The cells of a line, if no quote hides a delimiter. */
    long count(String line) {
        return this == SPACES
                ? splitAtBlanks(line).size()
                : 1 + line.chars().filter(each -> each == character).count();
    }

    static List<String> cells(CsvRecord record) {
        List<String> cells = new ArrayList<>(record.getFieldCount());
        for (int i = 0; i < record.getFieldCount(); i++) {
            cells.add(strip(record.getField(i)));
        }
        return cells;
    }

    /** Unlike {@link String#strip}, this also takes off no-break and zero-width spaces. */
    static String strip(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean isBlank(char character) {
        return character <= ' ' || (character >= 0xA0 && (Character.isSpaceChar(character) || character == 0x200B));
    }

    /** Quotes protect blanks, as in ECSV. A cell that starts with # begins a comment. */
    private static List<String> splitAtBlanks(String line) {
        List<String> cells = new ArrayList<>();
        int at = 0;
        while (at < line.length() && line.charAt(at) != '#') {
            if (isBlank(line.charAt(at))) {
                at++;
                continue;
            }
            int start = at;
            boolean quoted = line.charAt(start) == '"';
            boolean inside = false;
            for (; at < line.length() && (inside || !isBlank(line.charAt(at))); at++) {
                inside ^= quoted && line.charAt(at) == '"';
            }
            cells.add(
                    quoted && !inside && line.charAt(at - 1) == '"'
                            ? strip(line.substring(start + 1, at - 1).replace("\"\"", "\""))
                            : line.substring(start, at));
        }
        return cells;
    }
}
