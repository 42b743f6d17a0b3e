package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.Set;

/** The extra fields that say where an object's values are from. Every catalogue keeps them, as it does those that a cut names. */
@Internal
public final class Provenance {
    public static final String CLASSIFIER = Field.CLASSIFIER.toString();
    public static final String DUST_MAP = "dustMap";
    public static final Set<String> FIELDS = Set.of(CLASSIFIER, DUST_MAP);

    /** Stands for the classifier of an object that has no probability. */
    public static final String PRIOR = "prior";

    private Provenance() {}

    public static boolean isField(String name) {
        return FIELDS.stream().anyMatch(field -> Field.normalise(field).equals(Field.normalise(name)));
    }

    /** Empty if it names none. */
    public static String classifierOf(Measurement measurement) {
        return Double.isNaN(measurement.pIa()) ? PRIOR : textOf(measurement, CLASSIFIER);
    }

    public static String dustMapOf(Measurement measurement) {
        return textOf(measurement, DUST_MAP);
    }

    private static String textOf(Measurement measurement, String field) {
        return measurement.extras().hasTexts() ? measurement.extras().text(field) : "";
    }
}
