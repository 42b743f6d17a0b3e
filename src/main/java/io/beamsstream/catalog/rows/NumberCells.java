package io.beamsstream.catalog.rows;

import com.fasterxml.jackson.core.io.NumberInput;
import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one table, and notices if it mixes decimal points and commas. */
@Internal
public final class NumberCells {
    private static final Set<String> EMPTY = Set.of("", "nan", "na", "n/a", "#n/a", "null", "none", "--", "-");
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,5}\\.\\d+");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){1,5},\\d+");

    /** Such a number may be a decimal or a count of thousands, and only the rest of the table can tell. */
    private static final Pattern TWO_FACED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private record Sighting(long line, String cell) {
        static final Sighting NONE = new Sighting(0, "");
    }

    private Sighting point = Sighting.NONE;
    private Sighting comma = Sighting.NONE;

    public static boolean isEmpty(String cell) {
        return cell.length() <= 4 && EMPTY.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** A typed table's value as a cell. */
    static String textOf(@Nullable Object value) {
        boolean absent = value == null || (value instanceof Number number && Double.isNaN(number.doubleValue()));
        return absent ? "" : Delimiter.strip(String.valueOf(value));
    }

    /** NaN if the cell is not a number. */
    public static double parse(String cell) {
        if (isPlainDecimal(cell) || NUMBER.matcher(cell).matches()) {
            return NumberInput.parseDouble(cell, true);
        }
        String plain = cell.replace('\u2212', '-').replace('D', 'E').replace('d', 'e');
        if (GROUPED_BY_COMMAS.matcher(plain).matches()) {
            plain = plain.replace(",", "");
        } else if (GROUPED_BY_POINTS.matcher(plain).matches()) {
            plain = plain.replace(".", "");
        }
        boolean percent = plain.endsWith("%");
        plain = Delimiter.strip(plain.substring(0, plain.length() - (percent ? 1 : 0)))
                .replace(',', '.');
        return NUMBER.matcher(plain).matches() ? Double.parseDouble(plain) / (percent ? 100 : 1) : Double.NaN;
    }

    /** As {@link #parse}, for a cell that the result depends on. */
    public double read(long line, String cell) throws TableException {
        double value = parse(cell);
        int lastPoint = cell.lastIndexOf('.');
        int lastComma = cell.lastIndexOf(',');
        if (!Double.isNaN(value) && lastPoint != lastComma) {
            if (lastPoint > lastComma) {
                point = keep(point, line, cell);
            } else {
                comma = keep(comma, line, cell);
            }
            refuseAmbiguity();
        }
        return value;
    }

    /** Nearly every cell is, and the pattern would take longer than parsing it. */
    private static boolean isPlainDecimal(String cell) {
        int digits = 0;
        int points = 0;
        for (int at = cell.startsWith("-") ? 1 : 0; at < cell.length(); at++) {
            char character = cell.charAt(at);
            if (character == '.') {
                points++;
            } else if (character >= '0' && character <= '9') {
                digits++;
            } else {
                return false;
            }
        }
        return digits > 0 && points <= 1;
    }

    /** Remembers the first two-faced number, or failing that the first of any kind. */
    private static Sighting keep(Sighting held, long line, String cell) {
        boolean replace = held.line == 0 || (mayBeThousands(cell) && !mayBeThousands(held.cell));
        return replace ? new Sighting(line, cell) : held;
    }

    private static boolean mayBeThousands(String cell) {
        int mark = cell.length() - 4;
        return mark > 0
                && !Character.isDigit(cell.charAt(mark))
                && TWO_FACED.matcher(cell).matches();
    }

    /** Skipping the row that showed it would leave the others as doubtful as before. */
    public void refuseAmbiguity() throws TableException {
        if (point.line > 0 && comma.line > 0 && (mayBeThousands(point.cell) || mayBeThousands(comma.cell))) {
            throw new TableException(("line %d has %s and line %d has %s, so it is unclear which mark is the decimal"
                            + " one and which counts thousands; use one decimal mark and no other")
                    .formatted(point.line, UserText.quote(point.cell), comma.line, UserText.quote(comma.cell)));
        }
    }
}
