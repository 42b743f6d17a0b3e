package io.beamsstream.catalog;

import io.beamsstream.Internal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read a table.
 *
 * @param columns the column to use for a field, by the field's name
 * @param confirmedSurveys surveys whose objects are all confirmed Ia
 * @param distance null to use {@code mu} where the table has it. A SALT fit is kept beside {@code mu}, but not the reverse
 * @param keepExtras whether to keep the numeric columns that the model does not read
 */
public record TableOptions(
        Map<String, String> columns,
        List<String> confirmedSurveys,
        @Nullable Distance distance,
        Probability probability,
        boolean skipBadRows,
        boolean keepExtras) {

    /** Where distances come from. */
    public enum Distance {
        MU,
        SALT,
        /** Each row gives whichever it has. Fit for a likelihood that reads only one of them, and counts the rest. */
        @Internal
        EITHER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Whether each unconfirmed object must have a probability. */
    public enum Probability {
        NEEDED,
        /** For a reader that does not know the model: needed if the table has any to offer. */
        NEEDED_IF_OFFERED,
        NOT_NEEDED,
        /** It is read where the table has it, and an object may go without. */
        @Internal
        OPTIONAL
    }
}
