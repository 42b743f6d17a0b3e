package io.beamsstream.catalog.table;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Ids;
import io.beamsstream.catalog.field.Surveys;
import java.util.function.Consumer;

/** Counts the main table's rows that a second table has nothing for. */
final class Matches {
    private int rows;
    private int missing;
    private String example = "";
    private String otherExample = "";

    /** Of one object of the second table, to show beside one of the main table's. */
    void offer(ObjectId other) {
        otherExample = otherExample.isEmpty() ? describe(other) : otherExample;
    }

    void count(ObjectId object, boolean found) {
        rows++;
        if (!found && missing++ == 0) {
            example = describe(object);
        }
    }

    /** A table that has none of them is the wrong table. */
    void requireAny() throws TableException {
        if (missing > 0 && missing == rows) {
            throw new TableException("it has none of the main table's " + rows + " objects, such as " + example
                    + (otherExample.isEmpty() ? "" : ". Its own are such as " + otherExample));
        }
    }

    void report(String consequence, Consumer<String> warnings) throws TableException {
        requireAny();
        if (missing > 0) {
            warnings.accept("it lacks %d of the main table's %d objects, such as %s. %s"
                    .formatted(missing, rows, example, consequence));
        }
    }

    /** The form in which two tables' objects are compared. */
    static ObjectId comparable(ObjectId object) {
        return new ObjectId(Surveys.comparable(object.survey()), Ids.comparable(object.id()));
    }

    private static String describe(ObjectId object) {
        return UserText.quote(object.id())
                + (object.survey().isEmpty() ? "" : " of survey " + UserText.quote(object.survey()));
    }
}
