package io.beamsstream.validation;

import java.util.Locale;
import org.hipparchus.stat.StatUtils;

/** A table for the validation page. */
final class MarkdownTable {
    private final StringBuilder text = new StringBuilder();

    /** @param heading the columns, separated by bars */
    MarkdownTable(String heading) {
        row("%s", heading);
        text.append("|").append("---|".repeat(heading.split("\\|", -1).length)).append('\n');
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency of the tests.
    MarkdownTable row(String cells, Object... values) {
        text.append("| ").append(String.format(Locale.ROOT, cells, values)).append(" |\n");
        return this;
    }

    /** A cell: the mean, and its standard error. */
    static String meanWithError(double[] values, int places) {
        return String.format(
                Locale.ROOT,
                "%+." + places + "f ± %." + places + "f",
                StatUtils.mean(values),
                Math.sqrt(StatUtils.variance(values) / values.length));
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
