package io.beamsstream.catalog.table;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import java.util.function.Consumer;

/** Counts the main table's rows that a second table has nothing for. */
final class Matches {
    private int rows;
    private int missing;
    private String example = "";

    void count(ObjectId object, boolean found) {
        rows++;
        if (!found && missing++ == 0) {
            example = UserText.quote(object.id())
                    + (object.survey().isEmpty() ? "" : " of survey " + UserText.quote(object.survey()));
        }
    }

    /** A table that has none of them is the wrong table. */
    void report(String consequence, Consumer<String> warnings) throws TableException {
        if (missing > 0 && missing == rows) {
            throw new TableException("it has none of the main table's " + rows + " objects, such as " + example);
        }
        if (missing > 0) {
            warnings.accept("it lacks %d of the main table's %d objects, such as %s. %s"
                    .formatted(missing, rows, example, consequence));
        }
    }
}
