package io.beamsstream.catalog.condition;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Ids;
import io.beamsstream.catalog.field.SubsurveyNames;
import io.beamsstream.catalog.field.Surveys;

/** An object's fields by name, its identity included. */
@Internal
public record FieldValues(ObjectId object, Measurement measurement) {
    /** NaN if it has no such number. A survey that SNANA knows has its number there. */
    public double number(String name) {
        Field field = Field.byAlias(name);
        if (field == Field.ID || field == Field.SURVEY) {
            return SubsurveyNames.asNumber(field == Field.ID ? object.id() : Surveys.numberOf(object.survey()));
        }
        return measurement.valueOf(name);
    }

    /** Empty if it has no such field. */
    public String text(String name) {
        Field field = Field.byAlias(name);
        return field == Field.ID ? object.id() : field == Field.SURVEY ? object.survey() : measurement.textOf(name);
    }

    /** Text is compared exactly, but 5 is also 5.0, and a survey's name is also its number. */
    boolean is(String name, String value) {
        Field field = Field.byAlias(name);
        if (field == Field.ID) {
            return Ids.comparable(object.id()).equals(Ids.comparable(value));
        }
        if (field == Field.SURVEY) {
            return Surveys.comparable(object.survey()).equals(Surveys.comparable(value));
        }
        double number = number(name);
        return Double.isNaN(number) ? text(name).equals(value) : number == SubsurveyNames.asNumber(value);
    }
}
