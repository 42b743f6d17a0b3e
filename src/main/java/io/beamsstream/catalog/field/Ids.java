package io.beamsstream.catalog.field;

import io.beamsstream.Internal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lets two tables agree on an id that one of them has treated as a number. */
@Internal
public final class Ids {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("0*(\\d+?)([.,]0+)?");

    private Ids() {}

    /** 700 is also 700.0, as a data frame writes it, and 000700, as Pan-STARRS does. */
    public static String comparable(String id) {
        if (id.isEmpty() || id.length() > Field.MAX_ID_LENGTH || (id.charAt(0) != '0' && !id.endsWith("0"))) {
            return id;
        }
        Matcher number = WHOLE_NUMBER.matcher(id);
        return number.matches() ? number.group(1) : id;
    }
}
