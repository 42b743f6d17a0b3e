package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.SubsurveyNames;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an object, as its detection gave it. A number that was not given is NaN. There is always a redshift,
 * and {@code mu} with {@code muErr}, a SALT fit, or both.
 *
 * @param numbers those outside the SALT fit, in the order of the table of fields with the lenient ones last, up to the last
 * that is given. Never changed
 * @param subsurvey the part of its survey that has one depth; empty if none was given
 */
@SuppressWarnings({"ArrayRecordComponent", "EnumOrdinal"}) // Equality is by content, and no ordinal is stored.
public record Measurement(
        @Internal double[] numbers,
        @Nullable SaltFit salt,
        Confirmation confirmed,
        Extras extras,
        String subsurvey,
        @Internal Shifts shifts,
        @Internal @Nullable RedshiftFit redshiftFit) {

    /** To build one from, with a field at a time. */
    @Internal
    public static final Measurement EMPTY =
            new Measurement(new double[0], null, Confirmation.UNCONFIRMED, Extras.NONE, "", Shifts.NONE, null);

    private static final Field[] OWN = Field.NUMBERS.stream()
            .filter(field -> !field.isInSaltFit())
            .sorted(Comparator.comparing(Field::isLenient))
            .toArray(Field[]::new);

    /** Each field's place among the numbers, or -1. */
    private static final int[] PLACES =
            Stream.of(Field.values()).mapToInt(List.of(OWN)::indexOf).toArray();

    @Internal
    public Measurement {
        int given = numbers.length;
        while (given > 0 && Double.isNaN(numbers[given - 1])) {
            given--;
        }
        numbers = given == numbers.length ? numbers : Arrays.copyOf(numbers, given);
    }

    /** @deprecated It cannot take the later fields. Read a detection with {@link DetectionJson} or {@link Table}. */
    @Deprecated
    public Measurement(
            double mjd,
            double z,
            double zErr,
            double zHel,
            double mu,
            double muErr,
            @Nullable SaltFit salt,
            double muBias,
            double pIa,
            Confirmation confirmed,
            double hostLogMass,
            Extras extras,
            String subsurvey) {
        this(
                new double[] {mjd, z, zErr, zHel, mu, muErr, muBias, pIa, hostLogMass},
                salt,
                confirmed,
                extras,
                subsurvey,
                Shifts.NONE,
                null);
    }

    /** @deprecated As the constructor with a subsurvey is. */
    @Deprecated
    public Measurement(
            double mjd,
            double z,
            double zErr,
            double zHel,
            double mu,
            double muErr,
            @Nullable SaltFit salt,
            double muBias,
            double pIa,
            Confirmation confirmed,
            double hostLogMass,
            Extras extras) {
        this(mjd, z, zErr, zHel, mu, muErr, salt, muBias, pIa, confirmed, hostLogMass, extras, "");
    }

    /** From the value of each of {@link Field#NUMBERS}. It has a SALT fit if it has an x0. */
    @Internal
    public static Measurement of(
            ToDoubleFunction<Field> values,
            Confirmation confirmed,
            Extras extras,
            String subsurvey,
            Shifts shifts,
            @Nullable RedshiftFit redshiftFit) {
        double[] numbers = new double[OWN.length];
        for (int place = 0; place < numbers.length; place++) {
            numbers[place] = values.applyAsDouble(OWN[place]);
        }
        SaltFit salt = Double.isNaN(values.applyAsDouble(Field.X0)) ? null : SaltFit.of(values);
        return new Measurement(numbers, salt, confirmed, extras, subsurvey, shifts, redshiftFit);
    }

    public double mjd() {
        return get(Field.MJD);
    }

    public double z() {
        return get(Field.Z);
    }

    public double zErr() {
        return get(Field.Z_ERR);
    }

    public double zHel() {
        return get(Field.Z_HEL);
    }

    public double mu() {
        return get(Field.MU);
    }

    public double muErr() {
        return get(Field.MU_ERR);
    }

    public double muBias() {
        return get(Field.MU_BIAS);
    }

    public double pIa() {
        return get(Field.P_IA);
    }

    public double hostLogMass() {
        return get(Field.HOST_LOG_MASS);
    }

    @Internal
    public double get(Field field) {
        int place = PLACES[field.ordinal()];
        if (place < 0) {
            return salt == null ? Double.NaN : salt.valueOf(field);
        }
        return place < numbers.length ? numbers[place] : Double.NaN;
    }

    /** A field by any of its names, built in or extra, in any letter case. NaN if the object has none. */
    public double valueOf(String name) {
        Field field = Field.byAlias(name);
        double own =
                field == null ? Double.NaN : field == Field.SUBSURVEY ? SubsurveyNames.asNumber(subsurvey) : get(field);
        // An extra field keeps the name that it had before a lenient field took that name too.
        double extra = Double.isNaN(own) || (field != null && field.isLenient()) ? extras.get(name) : Double.NaN;
        return Double.isNaN(extra) ? own : extra;
    }

    /** The same as text, such as SNANA's {@code FIELD}. A whole number has no decimal point. Empty if the object has none. */
    @Internal
    public String textOf(String name) {
        Field field = Field.byAlias(name);
        String text = field == Field.SUBSURVEY
                ? subsurvey
                : field == Field.CONFIRMED ? confirmed.toString() : extras.text(name);
        return text.isEmpty() ? SubsurveyNames.of(Double.toString(valueOf(name))) : text;
    }

    /** Its own subsurvey, or else its object's survey, or else a hyphen, as the HTTP API writes no survey. */
    @Internal
    public String subsurveyIn(String survey) {
        String name = subsurvey.isEmpty() ? SubsurveyNames.of(survey) : subsurvey;
        return name.isEmpty() ? "-" : name;
    }

    /** The redshift that it came with. A cut on a fitted one would depend on the supernova itself, and bias the fit. */
    @Internal
    public double statedZ() {
        return redshiftFit == null ? z() : redshiftFit.hostZ();
    }

    /** The object as it would be if it were known to lie at one node of its fit over redshift. */
    @Internal
    public Measurement at(RedshiftFit.Node node) {
        return new Measurement(numbers, node.salt(), confirmed, extras, subsurvey, Shifts.NONE, null)
                .with(Field.Z, node.z())
                .with(Field.Z_ERR, 0)
                .with(Field.Z_HEL, (1 + node.z()) * (1 + zHel()) / (1 + z()) - 1);
    }

    /** The field must be a number outside the SALT fit. */
    @Internal
    public Measurement with(Field field, double value) {
        int place = PLACES[field.ordinal()];
        double[] changed = Arrays.copyOf(numbers, Math.max(numbers.length, place + 1));
        Arrays.fill(changed, numbers.length, changed.length, Double.NaN);
        changed[place] = value;
        return new Measurement(changed, salt, confirmed, extras, subsurvey, shifts, redshiftFit);
    }

    @Internal
    public Measurement with(SaltFit fit) {
        return new Measurement(numbers, fit, confirmed, extras, subsurvey, shifts, redshiftFit);
    }

    @Internal
    public Measurement with(Confirmation type) {
        return new Measurement(numbers, salt, type, extras, subsurvey, shifts, redshiftFit);
    }

    @Internal
    public Measurement with(Extras others) {
        return new Measurement(numbers, salt, confirmed, others, subsurvey, shifts, redshiftFit);
    }

    @Internal
    public Measurement with(Shifts others) {
        return new Measurement(numbers, salt, confirmed, extras, subsurvey, others, redshiftFit);
    }

    @Internal
    public Measurement with(@Nullable RedshiftFit fit) {
        return new Measurement(numbers, salt, confirmed, extras, subsurvey, shifts, fit);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Measurement it && Arrays.equals(numbers, it.numbers) && rest().equals(it.rest());
    }

    @Override
    public final int hashCode() {
        return 31 * Arrays.hashCode(numbers) + rest().hashCode();
    }

    @Override
    public final String toString() {
        return Stream.of(OWN)
                .map(field -> field + "=" + get(field))
                .collect(Collectors.joining(", ", "Measurement[", ", " + rest() + "]"));
    }

    private List<@Nullable Object> rest() {
        return Arrays.asList(salt, confirmed, extras, subsurvey, shifts, redshiftFit);
    }
}
