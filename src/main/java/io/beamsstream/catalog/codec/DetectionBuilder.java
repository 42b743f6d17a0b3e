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

    private final double[] numbers = new double[Field.ALL.size()];
    private final Map<String, Double> extras = new HashMap<>();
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
        // A full set may have lost the covariances, which would then pass for zero.
        if (extras.size() < FEWEST_IN_FIT || extras.size() >= Extras.MAX_FIELDS) {
            return null;
        }
        DetectionBuilder plain = new DetectionBuilder();
        extras.forEach((name, value) -> {
            Field field = Field.byAlias(name);
            if (field != null && field.isInSaltFit()) {
                if (!plain.isAbsent(field)) {
                    plain.spoilFit(new InvalidDetectionException(Reason.MALFORMED, field, "is given twice"));
                }
                plain.numbers[field.ordinal()] = value;
            }
        });
        return plain.usableFit();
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

    public void setExtra(String name, double value) {
        boolean fits = extras.size() < Extras.MAX_FIELDS && name.length() <= Extras.MAX_NAME_LENGTH;
        if (fits && Double.isFinite(value) && !isSentinel(value) && isWellFormed(name)) {
            extras.put(name, value);
        }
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
        double z = needed(Field.Z);
        boolean fromSalt =
                !muRequired && isAbsent(Field.MU) && (fitFault != null || !Double.isNaN(numbers[Field.X0.ordinal()]));
        if (!fromSalt && Double.isNaN(numbers[Field.MU.ordinal()])) {
            throw missing(
                    notNumbers.contains(Field.X0) ? Field.X0 : Field.MU,
                    "is missing, and there is no SALT fit with x0 in its place");
        }
        double mu = fromSalt ? Double.NaN : needed(Field.MU);
        double muErr = fromSalt ? Double.NaN : needed(Field.MU_ERR);
        Extras others = Extras.of(extras);
        SaltFit salt = fromSalt ? saltFit() : plainFitAllowed ? plainFit(others) : usableFit();
        if (needsProbability && !isConfirmed() && Double.isNaN(numbers[Field.P_IA.ordinal()])) {
            throw missing(Field.P_IA, "is missing, and the object is not confirmed");
        }
        if (redshiftFit != null && (salt == null || !(z > 0))) {
            throw RedshiftFit.fault("needs the SALT fit and the positive redshift that go with it");
        }
        return new Measurement(
                optional(Field.MJD),
                z,
                optional(Field.Z_ERR),
                optional(Field.Z_HEL),
                mu,
                muErr,
                salt,
                optional(Field.MU_BIAS),
                needsProbability && !isConfirmed() ? needed(Field.P_IA) : optional(Field.P_IA),
                confirmed,
                optional(Field.HOST_LOG_MASS),
                others,
                subsurvey,
                shifts.isEmpty() ? Shifts.NONE : Shifts.of(shifts),
                redshiftFit);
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
        SaltFit fit = new SaltFit(
                needed(Field.X0),
                needed(Field.X0_ERR),
                needed(Field.X1),
                needed(Field.X1_ERR),
                needed(Field.C),
                needed(Field.C_ERR),
                orZero(Field.COV_X1_C),
                orZero(Field.COV_X1_X0),
                orZero(Field.COV_C_X0));
        if (fit.x0Err() > SaltFit.MAX_RELATIVE_X0_ERROR * fit.x0()) {
            throw new InvalidDetectionException(Reason.OUT_OF_RANGE, Field.X0_ERR, "is over a million times x0");
        }
        return fit;
    }

    private boolean isAbsent(Field field) {
        return Double.isNaN(numbers[field.ordinal()]) || isSentinel(numbers[field.ordinal()]);
    }

    private double needed(Field field) throws InvalidDetectionException {
        double value = numbers[field.ordinal()];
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
        double value = numbers[field.ordinal()];
        if (field.isError() && value < 0) {
            throw new InvalidDetectionException(
                    Reason.NEGATIVE_ERROR, field, "is " + show(value) + ", and an error cannot be negative");
        }
        if (value < field.least || value > field.greatest) {
            throw new InvalidDetectionException(
                    Reason.OUT_OF_RANGE,
                    field,
                    "is %s, outside [%s, %s]".formatted(show(value), show(field.least), show(field.greatest)));
        }
        return value;
    }

    private double orZero(Field field) throws InvalidDetectionException {
        return isAbsent(field) ? 0 : optional(field);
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
    private static boolean isWellFormed(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (Character.isSurrogate(text.charAt(at))) {
                return text.codePoints().noneMatch(character -> Character.getType(character) == Character.SURROGATE);
            }
        }
        return true;
    }
}
