package io.beamsstream.survey;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.SubsurveyNames;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.survey.avro.Projection;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Observations as JSON, and the checks that every one must pass, wherever it came from. */
@Internal
public final class ObservationJson {
    private static final double LATEST_MJD = Field.MJD.observedRange().greatest();
    private static final double UNIX_EPOCH_MJD = 40_587;
    private static final double MILLIS_PER_DAY = 86_400_000;

    /** In ms since 1970. A time stands in for an MJD, and so has the same range. */
    public static final long LATEST_TIME = (long) ((LATEST_MJD - UNIX_EPOCH_MJD) * MILLIS_PER_DAY);

    public static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build());

    public static final String QUANTILES = "zQuantiles";

    private static final int MAX_BYTES = 900_000;

    /** So few epochs cannot reach the limit on bytes. */
    private static final int FEW_EPOCHS = 2000;

    private static final Pattern BAND = Pattern.compile("[\\w.+-]{1,32}");

    private static final Set<String> KEYS = Stream.concat(
                    Stream.of("id", "survey", "sourceId", "time", "photometry", "badEpochs", QUANTILES),
                    Field.OBSERVED.stream().map(Field::toString))
            .collect(Collectors.toSet());

    private ObservationJson() {}

    static Observation read(byte[] message) throws InvalidDetectionException {
        requireSmall(message);
        List<JsonNode> values;
        try {
            values = JsonAlerts.read(message, Projection.EVERYTHING);
        } catch (IOException e) {
            throw malformed(e);
        }
        JsonNode epochs = values.get(0).path("photometry");
        JsonNode marked = values.get(0).path("badEpochs");
        if (values.size() > 1 || !isList(epochs) || !isList(marked)) {
            throw new InvalidDetectionException(
                    Reason.MALFORMED, "send one observation a message, with its photometry and badEpochs as lists");
        }
        return check(values.get(0), photometryOf(epochs), badEpochsOf(marked));
    }

    private static List<Observation.Flux> photometryOf(JsonNode epochs) throws InvalidDetectionException {
        List<Observation.Flux> photometry = new ArrayList<>();
        for (JsonNode epoch : epochs) {
            photometry.add(new Observation.Flux(
                    needed(epoch, "mjd"),
                    epoch.path("band").asText(),
                    needed(epoch, "flux"),
                    needed(epoch, "fluxErr"),
                    needed(epoch, "zp"),
                    epoch.path("forced").asBoolean()));
        }
        return photometry;
    }

    private static List<Observation.BadEpoch> badEpochsOf(JsonNode marked) throws InvalidDetectionException {
        List<Observation.BadEpoch> bad = new ArrayList<>();
        for (JsonNode epoch : marked) {
            bad.add(new Observation.BadEpoch(
                    needed(epoch, "mjd"), epoch.path("band").asText()));
        }
        return bad;
    }

    static InvalidDetectionException malformed(IOException failure) {
        String cause = failure instanceof EOFException ? "it ends too soon" : String.valueOf(failure.getMessage());
        return new InvalidDetectionException(
                Reason.MALFORMED,
                "the message is damaged or has another schema: "
                        + UserText.printable(cause.substring(0, Math.min(cause.length(), 200))));
    }

    /** The MJD of a time in ms since 1970. */
    public static double mjdOf(double time) throws InvalidDetectionException {
        double mjd = UNIX_EPOCH_MJD + time / MILLIS_PER_DAY;
        if (!isDate(mjd)) {
            throw new InvalidDetectionException(
                    Reason.OUT_OF_RANGE, "time is " + time + ", which is no date in milliseconds since 1970");
        }
        return mjd;
    }

    public static boolean isDate(double mjd) {
        return mjd >= 0 && mjd <= LATEST_MJD;
    }

    /** For what this release has itself checked and written. */
    static Observation readChecked(byte[] message) throws IOException {
        return JSON.readValue(message, Observation.class);
    }

    /** A field that it does not know is from a later release, and must stop this one, which would lose it. */
    static Observation ofChecked(JsonNode message) throws InvalidDetectionException {
        for (Map.Entry<String, JsonNode> field : message.properties()) {
            if (!KEYS.contains(field.getKey())) {
                throw new InvalidDetectionException(
                        Reason.MALFORMED, "it has the unknown field " + UserText.quote(field.getKey()));
            }
        }
        Map<Field, Object> values = new EnumMap<>(Field.class);
        for (Field field : Field.OBSERVED) {
            JsonNode value = message.path(field.toString());
            if (value.isValueNode() && !value.isNull()) {
                values.put(field, field.isNumeric() ? (Object) value.asDouble() : value.asText());
            }
        }
        return new Observation(
                message.path("id").textValue(),
                message.path("survey").asText(),
                message.path("sourceId").textValue(),
                message.hasNonNull("time") ? message.path("time").asLong() : null,
                values,
                photometryOf(message.path("photometry")),
                badEpochsOf(message.path("badEpochs")),
                quantiles(message.path(QUANTILES)));
    }

    static Map<String, Object> fieldsOf(Observation seen) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("id", seen.id());
        fields.put("survey", seen.survey());
        fields.put("sourceId", seen.sourceId());
        fields.put("time", seen.time());
        Field.OBSERVED.forEach(
                field -> fields.put(field.toString(), seen.values().get(field)));
        fields.put("photometry", seen.photometry());
        fields.put("badEpochs", seen.badEpochs());
        fields.put(QUANTILES, seen.zQuantiles());
        fields.values().removeIf(value -> value == null || List.of().equals(value));
        return fields;
    }

    public static byte[] write(Object value) {
        try {
            return JSON.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Photometry past the limit is thinned, as it would be when it is joined. */
    public static Observation check(JsonNode values, List<Observation.Flux> photometry, List<Observation.BadEpoch> bad)
            throws InvalidDetectionException {
        checkPhotometry(photometry, bad);
        int count = photometry.size() + bad.size();
        Exposures thinned = count > Exposures.MAX ? Exposures.of(photometry, bad, 0, 0) : null;
        String survey = name(values, "survey");
        Observation observation = new Observation(
                name(values, "id"),
                survey == null ? "" : survey,
                name(values, "sourceId"),
                time(values.path("time")),
                stated(values),
                thinned == null ? photometry : thinned.epochs(),
                thinned == null ? bad : thinned.bad(),
                quantiles(values.path(QUANTILES)));
        checkPhotometricRedshift(observation);
        if (count > FEW_EPOCHS) {
            requireSmall(observation.toJson());
        }
        return observation;
    }

    private static List<Double> quantiles(JsonNode list) throws InvalidDetectionException {
        if (!isList(list) || !list.valueStream().allMatch(JsonNode::isNumber)) {
            throw new InvalidDetectionException(Reason.WRONG_TYPE, QUANTILES + " must be a list of numbers");
        }
        List<Double> quantiles = new ArrayList<>();
        for (JsonNode quantile : list) {
            quantiles.add(within("a redshift quantile", quantile.asDouble(), -1, 100));
        }
        return quantiles;
    }

    /** One that states no error at all can still wait for a better redshift. */
    private static void checkPhotometricRedshift(Observation seen) throws InvalidDetectionException {
        Double z = Observation.PHOTOMETRIC.equals(seen.zKind()) ? seen.z() : null;
        if (z == null && !seen.zQuantiles().isEmpty()) {
            throw new InvalidDetectionException(
                    Reason.MISSING_FIELD, "redshift quantiles need a z whose zKind is photometric");
        }
        try {
            if (z != null
                    && ((z > 0 && seen.zErr() != null) || !seen.zQuantiles().isEmpty())) {
                HostRedshift.checked(z, Objects.requireNonNullElse(seen.zErr(), Double.NaN), seen.zQuantiles());
            }
        } catch (IllegalArgumentException impossible) {
            throw new InvalidDetectionException(Reason.OUT_OF_RANGE, String.valueOf(impossible.getMessage()));
        }
    }

    private static void requireSmall(byte[] message) throws InvalidDetectionException {
        if (message.length > MAX_BYTES) {
            throw new InvalidDetectionException(
                    Reason.TOO_LARGE, "the observation has " + message.length + " bytes; the limit is " + MAX_BYTES);
        }
    }

    private static boolean isList(JsonNode node) {
        return node.isArray() || node.isMissingNode() || node.isNull();
    }

    private static @Nullable Long time(JsonNode time) throws InvalidDetectionException {
        if (!time.isIntegralNumber()) {
            return null;
        }
        mjdOf(time.asDouble());
        return time.asLong();
    }

    private static void checkPhotometry(List<Observation.Flux> photometry, List<Observation.BadEpoch> bad)
            throws InvalidDetectionException {
        Set<String> bands = new HashSet<>();
        for (Observation.BadEpoch epoch : bad) {
            within("an epoch's mjd", epoch.mjd(), 0, LATEST_MJD);
            bands.add(epoch.band());
        }
        for (Observation.Flux epoch : photometry) {
            within("an epoch's mjd", epoch.mjd(), 0, LATEST_MJD);
            within("flux", epoch.flux(), -1e30, 1e30);
            within("fluxErr", epoch.fluxErr(), 1e-30, 1e30);
            within("zp", epoch.zp(), -100, 100);
            bands.add(epoch.band());
        }
        for (String band : bands) {
            if (!BAND.matcher(band).matches()) {
                throw new InvalidDetectionException(
                        Reason.OUT_OF_RANGE, "band is " + UserText.quote(band) + ", which cannot name a bandpass file");
            }
        }
    }

    private static double needed(JsonNode epoch, String field) throws InvalidDetectionException {
        if (!epoch.path(field).isNumber()) {
            throw new InvalidDetectionException(Reason.MISSING_FIELD, "an epoch has no number for " + field);
        }
        return epoch.path(field).asDouble();
    }

    private static Map<Field, Object> stated(JsonNode message) throws InvalidDetectionException {
        Map<Field, Object> values = new EnumMap<>(Field.class);
        for (Field field : Field.OBSERVED) {
            if (message.hasNonNull(field.toString())) {
                JsonNode value = message.path(field.toString());
                values.put(field, field.isNumeric() ? (Object) number(field, value) : text(field, value.asText()));
            }
        }
        values.values().removeIf(""::equals);
        return values;
    }

    private static double number(Field field, JsonNode value) throws InvalidDetectionException {
        if (!value.isNumber()) {
            throw new InvalidDetectionException(Reason.WRONG_TYPE, field + " must be a number");
        }
        return within(
                field.toString(),
                value.asDouble(),
                field.observedRange().least(),
                field.observedRange().greatest());
    }

    private static double within(String field, double value, double least, double greatest)
            throws InvalidDetectionException {
        if (!(value >= least && value <= greatest)) {
            throw new InvalidDetectionException(
                    Double.isFinite(value) ? Reason.OUT_OF_RANGE : Reason.NOT_FINITE,
                    "%s is %s, outside [%s, %s]".formatted(field, value, least, greatest));
        }
        return value;
    }

    /** One of its choices, or else a name, which is read as a subsurvey's is. */
    private static String text(Field field, String text) throws InvalidDetectionException {
        if (field.choices().isEmpty()) {
            if (field == Field.CLASSIFIER && text.length() > Extras.MAX_LENGTH) {
                throw new InvalidDetectionException(
                        Reason.ID_TOO_LONG, field + " has over " + Extras.MAX_LENGTH + " characters");
            }
            return SubsurveyNames.of(text);
        }
        if (!field.choices().contains(text)) {
            throw new InvalidDetectionException(
                    Reason.OUT_OF_RANGE,
                    field + " is " + UserText.quote(text) + ", not " + String.join(" or ", field.choices()));
        }
        return text;
    }

    private static @Nullable String name(JsonNode values, String field) throws InvalidDetectionException {
        String text = values.hasNonNull(field) ? values.path(field).asText() : "";
        if (text.length() > Field.MAX_ID_LENGTH) {
            throw new InvalidDetectionException(
                    Reason.ID_TOO_LONG,
                    field + " has " + text.length() + " characters; the limit is " + Field.MAX_ID_LENGTH);
        }
        if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
            throw new InvalidDetectionException(Reason.MALFORMED, field + " is not valid Unicode");
        }
        return text.isBlank() ? null : text;
    }
}
