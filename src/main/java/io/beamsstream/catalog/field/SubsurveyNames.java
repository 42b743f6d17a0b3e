package io.beamsstream.catalog.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import java.util.regex.Pattern;

/** Gives a subsurvey one name, whichever message, table or option spells it. */
@Internal
public final class SubsurveyNames {
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d++(\\.\\d*+|,0)?([eE][-+]?\\d++)?");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    /** Below this, a double holds every whole number. */
    private static final double EXACT = 1e15;

    private SubsurveyNames() {}

    /**
     * Subsurvey 3 is also 3.0, once a table has been through a data frame. Nothing is refused, because senders were free to
     * put anything in this field before it had a meaning.
     *
     * @return empty if the text stands for a missing value
     */
    public static String of(String text) {
        String name = text.strip();
        if (name.length() > Field.MAX_ID_LENGTH) {
            name = name.substring(0, Field.MAX_ID_LENGTH).strip();
        }
        double number = asNumber(name);
        if (Sentinels.isSentinel(number) || name.equalsIgnoreCase("nan")) {
            return "";
        }
        if (number == Math.rint(number)
                && Math.abs(number) < EXACT
                && !DIGITS.matcher(name).matches()) {
            return Long.toString((long) number);
        }
        // Half a surrogate pair has no UTF-8 form, and would change when stored.
        return new String(name.getBytes(UTF_8), UTF_8);
    }

    /** For cuts. NaN if the name is not a number. */
    public static double asNumber(String name) {
        return NUMBER.matcher(name).matches() ? Double.parseDouble(name.replace(',', '.')) : Double.NaN;
    }
}
