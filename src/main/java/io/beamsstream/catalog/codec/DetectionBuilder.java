package io.beamsstream.catalog.codec;

import static io.beamsstream.catalog.field.Sentinels.isSentinel;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.SubsurveyNames;
import io.beamsstream.cosmology.CmbFrame;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the fields of a message or a row, and holds the one set of rules that both must pass. */
@SuppressWarnings("EnumOrdinal") // An index into an array that is never stored.
@Internal
public final class DetectionBuilder {
    /** x0, x1, c and their errors. */
    private static final int FEWEST_IN_FIT = 6;

    private static final int FIELDS = Field.values().length;

    public final ExtrasBuilder extras = new ExtrasBuilder();

    private final double[] numbers = new double[FIELDS];

    private final Map<Shifts.Key, Double> shifts = new HashMap<>();
    private final Set<Field> notNumbers = EnumSet.noneOf(Field.class);
    private String id = "";
    private String survey = "";
    private String subsurvey = "";
    private long revision = Detection.NO_REVISION;
    private Confirmation confirmed = Confirmation.UNCONFIRMED;
    private boolean retracted;
    private @Nullable RedshiftFit redshiftFit;
    private boolean muRequired;
    private boolean plainFitAllowed;
    private @Nullable InvalidDetectionException fitFault;

    public DetectionBuilder() {
        Arrays.fill(numbers, Double.NaN);
    }

    /** The usable SALT fit that extra fields spell under a table's column names, if they do. */
    public static @Nullable SaltFit plainFit(Extras extras) {
        if (extras.size() < FEWEST_IN_FIT) {
            return null;
        }
        DetectionBuilder plain = new DetectionBuilder();
        int count = 0;
        for (int i = 0; i < extras.size(); i++) {
            if (extras.text(i).isEmpty()) {
                count++;
                Field field = Field.byAlias(extras.name(i));
                if (field != null && field.isInSaltFit()) {
                    if (!plain.isAbsent(field)) {
                        plain.spoilFit(new InvalidDetectionException(Reason.MALFORMED, field, "is given twice"));
                    }
                    plain.numbers[field.ordinal()] = extras.number(i);
                }
            }
        }
        // A full set may have lost the covariances, which would then pass for zero.
        return count >= Extras.MAX_NUMBERS ? null : plain.usableFit();
    }

    /** Whether a {@link #plainFit} beside {@code mu} is the object's SALT fit. */
    public void allowPlainFit(boolean allowed) {
        plainFitAllowed = allowed;
    }

    /** A SALT fit is then kept beside {@code mu}, and cannot stand in for it. */
    public void requireMu() {
        muRequired = true;
    }

    /** Notes a fault in the SALT fit, which makes the detection unusable only if there is no {@code mu}. */
    public void spoilFit(InvalidDetectionException fault) {
        if (fitFault == null) {
            fitFault = fault;
        }
    }

    public void setNumber(Field field, double value) throws InvalidDetectionException {
        if (!Double.isFinite(value)) {
            throw new InvalidDetectionException(Reason.NOT_FINITE, field, "is " + value + ", not a finite number");
        }
        numbers[field.ordinal()] = value;
    }

    /** The field is then missing, and an error says why if it is needed. */
    public void setNotANumber(Field field) {
        notNumbers.add(field);
    }

    public void setShift(Shifts.Key key, double value) throws InvalidDetectionException {
        if (!isSentinel(value) && shifts.put(key, value) != null) {
            throw new InvalidDetectionException(Reason.MALFORMED, key + " is given twice");
        }
    }

    public void setRedshiftFit(RedshiftFit fit) {
        redshiftFit = fit;
    }

    public void setId(String text) throws InvalidDetectionException {
        id = checkedName(Field.ID, text);
    }

    public void setSurvey(String text) throws InvalidDetectionException {
        survey = checkedName(Field.SURVEY, text);
    }

    public void setSubsurvey(String text) {
        subsurvey = SubsurveyNames.of(text).intern();
    }

    public String survey() {
        return survey;
    }

    public void setRevision(String text) throws InvalidDetectionException {
        try {
            long value = new BigDecimal(text).longValueExact();
            if (value >= 0 || isSentinel((double) value)) {
                revision = Math.max(value, Detection.NO_REVISION);
                return;
            }
        } catch (NumberFormatException | ArithmeticException notWhole) {
            // Reported below, like a negative one.
        }
        throw new InvalidDetectionException(
                Reason.OUT_OF_RANGE, Field.REVISION, "is " + UserText.quote(text) + ", not a whole number from 0 up");
    }

    public void setConfirmed(String text) throws InvalidDetectionException {
        confirmed = switch (Field.normalise(text)) {
            case "ia", "snia" -> Confirmation.IA;
            case "nonia" -> Confirmation.NON_IA;
            case "" -> Confirmation.UNCONFIRMED;
            default -> {
                if (isSentinel(text)) {
                    yield Confirmation.UNCONFIRMED;
                }
                throw new InvalidDetectionException(
                        Reason.OUT_OF_RANGE, Field.CONFIRMED, "is " + UserText.quote(text) + ", not Ia or non-Ia");
            }
        };
    }

    public boolean isConfirmed() {
        return confirmed != Confirmation.UNCONFIRMED;
    }

    public void setRetracted(boolean retracted) {
        this.retracted = retracted;
    }

    public Detection build(boolean needsProbability) throws InvalidDetectionException {
        if (id.isBlank()) {
            throw new InvalidDetectionException(Reason.MISSING_FIELD, Field.ID, "is missing");
        }
        // A table holds millions of objects from a handful of surveys.
        ObjectId object = new ObjectId(survey.intern(), id);
        return new Detection(object, revision, retracted ? null : measurement(needsProbability));
    }

    private Measurement measurement(boolean needsProbability) throws InvalidDetectionException {
        Extras others = extras.build();
        if (isAbsent(Field.Z)
                && !isAbsent(Field.Z_HEL)
                && !Double.isNaN(extras.valueOf(Field.RA) + extras.valueOf(Field.DEC))) {
            numbers[Field.Z.ordinal()] =
                    CmbFrame.fromHeliocentric(needed(Field.Z_HEL), extras.valueOf(Field.RA), extras.valueOf(Field.DEC));
        }
        double z = needed(Field.Z);
        boolean fromSalt = !muRequired && isAbsent(Field.MU) && (fitFault != null || !Double.isNaN(number(Field.X0)));
        if (!fromSalt && Double.isNaN(number(Field.MU))) {
            throw missing(
                    notNumbers.contains(Field.X0) ? Field.X0 : Field.MU,
                    "is missing, and there is no SALT fit with x0 in its place");
        }
        numbers[Field.MU.ordinal()] = fromSalt ? Double.NaN : needed(Field.MU);
        numbers[Field.MU_ERR.ordinal()] = fromSalt ? Double.NaN : needed(Field.MU_ERR);
        SaltFit salt =
                fromSalt ? saltFit() : !plainFitAllowed ? usableFit() : extras.isFull() ? null : plainFit(others);
        if (needsProbability && !isConfirmed() && Double.isNaN(number(Field.P_IA))) {
            throw missing(Field.P_IA, "is missing, and the object is not confirmed");
        }
        if (redshiftFit != null && (salt == null || !(z > 0))) {
            throw RedshiftFit.fault("needs the SALT fit and the positive redshift that go with it");
        }
        for (Field field : Field.NUMBERS) {
            boolean isNeeded = field == Field.P_IA && needsProbability && !isConfirmed();
            numbers[field.ordinal()] = field.isInSaltFit()
                    ? Double.NaN
                    : field.isLenient() ? extras.valueOf(field) : isNeeded ? needed(field) : optional(field);
        }
        Measurement measurement = Measurement.of(
                this::number,
                confirmed,
                others,
                subsurvey,
                shifts.isEmpty() ? Shifts.NONE : Shifts.of(shifts),
                redshiftFit);
        return salt == null ? measurement : measurement.with(salt);
    }

    private @Nullable SaltFit usableFit() {
        try {
            return isAbsent(Field.X0) ? null : saltFit();
        } catch (InvalidDetectionException unusable) {
            return null;
        }
    }

    private SaltFit saltFit() throws InvalidDetectionException {
        if (fitFault != null) {
            throw fitFault;
        }
        for (Field field : Field.OF_FIT) {
            numbers[field.ordinal()] = field.isZeroIfAbsent() && isAbsent(field) ? 0 : needed(field);
        }
        SaltFit fit = SaltFit.of(this::number);
        if (fit.x0Err() > SaltFit.MAX_RELATIVE_X0_ERROR * fit.x0()) {
            throw new InvalidDetectionException(Reason.OUT_OF_RANGE, Field.X0_ERR, "is over a million times x0");
        }
        return fit;
    }

    private double number(Field field) {
        return numbers[field.ordinal()];
    }

    private boolean isAbsent(Field field) {
        return Double.isNaN(number(field)) || isSentinel(number(field));
    }

    private double needed(Field field) throws InvalidDetectionException {
        double value = number(field);
        if (Double.isNaN(value)) {
            throw missing(field, "is missing");
        }
        if (isSentinel(value)) {
            throw new InvalidDetectionException(
                    Reason.SENTINEL, field, "is " + show(value) + ", which stands for a missing value");
        }
        return optional(field);
    }

    private InvalidDetectionException missing(Field field, String fault) {
        return notNumbers.contains(field)
                ? new InvalidDetectionException(Reason.NOT_FINITE, field, "is NaN, not a finite number")
                : new InvalidDetectionException(Reason.MISSING_FIELD, field, fault);
    }

    private double optional(Field field) throws InvalidDetectionException {
        if (isAbsent(field)) {
            return Double.NaN;
        }
        double value = number(field);
        if (value < 0 && field.toString().endsWith("Err")) {
            throw new InvalidDetectionException(
                    Reason.NEGATIVE_ERROR, field, "is " + show(value) + ", and an error cannot be negative");
        }
        if (!field.range().contains(value)) {
            throw new InvalidDetectionException(
                    Reason.OUT_OF_RANGE,
                    field,
                    "is %s, outside [%s, %s]"
                            .formatted(
                                    show(value),
                                    show(field.range().least()),
                                    show(field.range().greatest())));
        }
        return value;
    }

    private static String show(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    private static String checkedName(Field field, String text) throws InvalidDetectionException {
        if (text.length() > Field.MAX_ID_LENGTH) {
            throw new InvalidDetectionException(
                    Reason.ID_TOO_LONG,
                    field,
                    "has " + text.length() + " characters; the limit is " + Field.MAX_ID_LENGTH);
        }
        if (!isWellFormed(text)) {
            throw new InvalidDetectionException(Reason.MALFORMED, field, "is not valid Unicode");
        }
        return text;
    }

    /** Half a surrogate pair has no UTF-8 form, so two different ids would be stored as one. */
    static boolean isWellFormed(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at))) {
                return text.codePoints().noneMatch(character -> Character.getType(character) == Character.SURROGATE);
            }
        }
        return true;
    }
}
