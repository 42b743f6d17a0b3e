package io.beamsstream.analysis.sample;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A condition such as {@code FITPROB>0.01} that an object must meet. */
@Internal
public record RangeCut(String field, String comparison, double bound) {
    private static final Pattern SYNTAX =
            Pattern.compile("\\s*([^<>=]*[^<>=\\s])\\s*([<>]=?)\\s*([-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)\\s*");

    public static RangeCut parse(String text) {
        Matcher matcher = SYNTAX.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException(UserText.quote(text)
                    + " is not a cut: write a field, one of < <= > >=, and a number, as in FITPROB>0.01");
        }
        return new RangeCut(matcher.group(1), matcher.group(2), Double.parseDouble(matcher.group(3)));
    }

    boolean admits(double value) {
        return value == bound ? comparison.endsWith("=") : (value > bound) == comparison.startsWith(">");
    }

    @Override
    public String toString() {
        return field + comparison + bound;
    }
}
