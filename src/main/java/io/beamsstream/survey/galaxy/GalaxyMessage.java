package io.beamsstream.survey.galaxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What one message or row says of a galaxy, as {@code schemas/galaxy.schema.json} describes it.
 *
 * @param revision {@link Detection#NO_REVISION} if it has none
 * @param galaxy null if it is withdrawn
 */
@Internal
public record GalaxyMessage(
        String id, long revision, @Nullable Galaxy galaxy) {
    /** For a spectrum that states none. A galaxy's narrow lines give about this. */
    private static final double SPECTROSCOPIC_ERROR = 2e-4;

    /** In arcseconds: larger than the Magellanic Clouds. */
    private static final double MAX_RADIUS = 100_000;

    private static final Field.Range SIZES = new Field.Range(0, MAX_RADIUS);

    /** It ends below 99, which is a sentinel. */
    private static final Field.Range ERRORS = new Field.Range(0, 98);

    private static final String QUANTILES = "zQuantiles";

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** A tombstone withdraws the galaxy that its key names. */
    public static GalaxyMessage read(byte @Nullable [] key, byte @Nullable [] value) throws InvalidDetectionException {
        if (value == null) {
            return of(JSON.createObjectNode()
                    .put("id", key == null ? "" : new String(key, UTF_8))
                    .put("retracted", true));
        }
        try {
            return of(JSON.readTree(value));
        } catch (IOException e) {
            throw new InvalidDetectionException(Reason.MALFORMED, "a galaxy must be one JSON object");
        }
    }

    public static GalaxyMessage of(JsonNode fields) throws InvalidDetectionException {
        JsonNode name = fields.path("id");
        String id = name.isTextual() || name.isIntegralNumber() ? name.asText() : "";
        if (id.isBlank()) {
            throw new InvalidDetectionException(
                    Reason.MISSING_FIELD, "a galaxy needs an id, as text or a whole number");
        }
        if (id.length() > Extras.MAX_LENGTH || !UTF_8.newEncoder().canEncode(id)) {
            throw new InvalidDetectionException(
                    Reason.ID_TOO_LONG,
                    "a galaxy's id must be valid Unicode of up to " + Extras.MAX_LENGTH + " characters");
        }
        JsonNode revision = fields.path("revision");
        if (fields.hasNonNull("revision") && !(revision.canConvertToExactIntegral() && revision.canConvertToLong())) {
            throw new InvalidDetectionException(Reason.WRONG_TYPE, "revision must be a whole number");
        }
        try {
            return new GalaxyMessage(
                    id,
                    Math.max(Detection.NO_REVISION, revision.asLong(Detection.NO_REVISION)),
                    fields.path("retracted").asBoolean()
                            ? null
                            : new Galaxy(
                                    id,
                                    positionIn(fields),
                                    shapeIn(fields),
                                    redshiftIn(fields),
                                    number(fields, "logMass", Field.HOST_LOG_MASS.observedRange())));
        } catch (IllegalArgumentException impossible) {
            throw new InvalidDetectionException(Reason.OUT_OF_RANGE, String.valueOf(impossible.getMessage()));
        }
    }

    /** For what has passed the checks before. */
    public static Galaxy galaxyIn(JsonNode checked) {
        try {
            return Objects.requireNonNull(of(checked).galaxy);
        } catch (InvalidDetectionException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    public static ObjectNode fieldsOf(Galaxy galaxy) {
        ObjectNode fields = JSON.createObjectNode()
                .put("id", galaxy.id())
                .put("ra", galaxy.position().ra())
                .put("dec", galaxy.position().dec());
        Galaxy.Shape shape = galaxy.shape();
        if (shape.a() == shape.b()) {
            fields.put("radius", shape.a());
        } else {
            fields.put("a", shape.a()).put("b", shape.b()).put("positionAngle", shape.positionAngle());
        }
        Galaxy.Redshift redshift = galaxy.redshift();
        if (redshift != null) {
            fields.put("z", redshift.z());
            putIfKnown(fields, "zErr", redshift.error());
            if (redshift.photometric()) {
                fields.put("zKind", "photometric");
            }
            redshift.quantiles()
                    .forEach(quantile -> fields.withArrayProperty(QUANTILES).add(quantile));
        }
        putIfKnown(fields, "logMass", galaxy.logMass());
        return fields;
    }

    public byte[] toJson() {
        ObjectNode fields =
                galaxy == null ? JSON.createObjectNode().put("id", id).put("retracted", true) : fieldsOf(galaxy);
        try {
            return JSON.writeValueAsBytes(
                    revision == Detection.NO_REVISION ? fields : fields.put("revision", revision));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Position positionIn(JsonNode fields) throws InvalidDetectionException {
        if (!fields.path("ra").isNumber() || !fields.path("dec").isNumber()) {
            throw new InvalidDetectionException(Reason.MISSING_FIELD, "a galaxy needs numbers for ra and dec");
        }
        return new Position(fields.path("ra").asDouble(), fields.path("dec").asDouble());
    }

    /** Catalogues give a size of zero to what they cannot resolve. An ellipse with no angle counts as a circle of its area. */
    private static Galaxy.Shape shapeIn(JsonNode fields) throws InvalidDetectionException {
        double a = number(fields, "a", SIZES);
        double b = number(fields, "b", SIZES);
        double angle = number(fields, "positionAngle", new Field.Range(-360, 360));
        double radius = number(fields, "radius", SIZES);
        if (a > 0 && b > 0 && !Double.isNaN(angle)) {
            return a == b ? Galaxy.Shape.circle(a) : new Galaxy.Shape(a, b, angle);
        }
        return DoubleStream.of(radius, Math.sqrt(a * b), a)
                .filter(size -> size > 0)
                .mapToObj(Galaxy.Shape::circle)
                .findFirst()
                .orElse(Galaxy.Shape.UNKNOWN);
    }

    private static Galaxy.@Nullable Redshift redshiftIn(JsonNode fields) throws InvalidDetectionException {
        JsonNode listed = fields.path(QUANTILES);
        if (!listed.valueStream().allMatch(JsonNode::isNumber)) {
            throw new InvalidDetectionException(Reason.WRONG_TYPE, QUANTILES + " must be a list of numbers");
        }
        List<Double> quantiles = listed.valueStream().map(JsonNode::asDouble).toList();
        String kind = fields.path("zKind").asText("").toLowerCase(Locale.ROOT);
        if (!kind.isEmpty() && !Field.Z_KIND.choices().contains(kind)) {
            throw new InvalidDetectionException(
                    Reason.OUT_OF_RANGE, "zKind is " + UserText.quote(kind) + ", not spectroscopic or photometric");
        }
        double z =
                number(fields, "z", new Field.Range(-1, Field.Z.observedRange().greatest()));
        // Real catalogues have errors of any size, and every one beyond a detection's limit says the same: nothing.
        double error = Math.min(Field.Z_ERR.observedRange().greatest(), number(fields, "zErr", ERRORS));
        if (z > 0 && !kind.equals("photometric")) {
            return new Galaxy.Redshift(z, error > 0 ? error : SPECTROSCOPIC_ERROR, false, List.of());
        }
        if (quantiles.isEmpty()) {
            return z > 0
                    ? new Galaxy.Redshift(z, error >= HostRedshift.NARROWEST ? error : Double.NaN, true, quantiles)
                    : null;
        }
        double median = (quantiles.get((quantiles.size() - 1) / 2) + quantiles.get(quantiles.size() / 2)) / 2;
        HostRedshift host = HostRedshift.checked(z > 0 ? z : median, error, quantiles);
        return new Galaxy.Redshift(host.z, error > 0 ? error : host.error(), true, quantiles);
    }

    /** NaN if it is absent, or a sentinel that it could not really be. */
    private static double number(JsonNode fields, String name, Field.Range range) throws InvalidDetectionException {
        JsonNode value = fields.path(name);
        if (fields.hasNonNull(name) && !value.isNumber()) {
            throw new InvalidDetectionException(Reason.WRONG_TYPE, name + " must be a number");
        }
        double number = value.asDouble(Double.NaN);
        if (range.contains(number) || Double.isNaN(number)) {
            return number;
        }
        if (Sentinels.isSentinel(number)) {
            return Double.NaN;
        }
        throw new InvalidDetectionException(
                Reason.OUT_OF_RANGE,
                "%s is %s, outside [%s, %s]".formatted(name, number, range.least(), range.greatest()));
    }

    private static void putIfKnown(ObjectNode fields, String name, double value) {
        if (!Double.isNaN(value)) {
            fields.put(name, value);
        }
    }
}
