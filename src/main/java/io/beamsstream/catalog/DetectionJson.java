package io.beamsstream.catalog;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.codec.DetectionBuilder;
import io.beamsstream.catalog.codec.RedshiftFitCodec;
import io.beamsstream.catalog.codec.ShiftsJson;
import io.beamsstream.catalog.field.Field;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;

/** Detections as JSON messages. */
public final class DetectionJson {
    /** A detection with every column of a survey's release table is 3 KB. */
    public static final int MAX_BYTES = 256 * 1024;

    static final int MAX_DEPTH = 32;

    @Internal
    public static final String SALT = "salt";

    /** NaN is not JSON, but Python writes it, and naming the field helps more than a syntax error. */
    @Internal
    public static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .build();

    private DetectionJson() {}

    /**
     * Reads and checks one message.
     *
     * @param needsProbability whether an object with neither {@code pIa} nor {@code confirmed} is unusable
     */
    public static Detection read(byte[] message, boolean needsProbability) throws InvalidDetectionException {
        if (message.length > MAX_BYTES) {
            throw new InvalidDetectionException(
                    Reason.TOO_LARGE, "the message has " + message.length + " bytes; the limit is " + MAX_BYTES);
        }
        try (JsonParser parser = FACTORY.createParser(message)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new InvalidDetectionException(Reason.MALFORMED, "the message is not a JSON object");
            }
            DetectionBuilder builder = new DetectionBuilder();
            builder.allowPlainFit(true);
            readFields(parser, builder);
            if (parser.nextToken() != null) {
                throw new InvalidDetectionException(
                        Reason.MALFORMED, "more follows the JSON object: send one detection a message");
            }
            return builder.build(needsProbability);
        } catch (IOException e) {
            throw explain(e);
        }
    }

    public static byte[] write(Detection detection) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("id", detection.object().id());
            if (!detection.object().survey().isEmpty()) {
                json.writeStringField("survey", detection.object().survey());
            }
            if (detection.revision() != Detection.NO_REVISION) {
                json.writeNumberField("revision", detection.revision());
            }
            if (detection.measurement() == null) {
                json.writeBooleanField("retracted", true);
            } else {
                writeMeasurement(json, detection.measurement());
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Internal
    public static InvalidDetectionException explain(IOException failure) {
        String cause = failure instanceof JsonProcessingException json
                ? json.getOriginalMessage()
                : String.valueOf(failure.getMessage());
        if (failure instanceof StreamConstraintsException) {
            return cause.contains("nesting")
                    ? new InvalidDetectionException(Reason.TOO_DEEP, "the JSON is nested deeper than " + MAX_DEPTH)
                    : new InvalidDetectionException(Reason.TOO_LARGE, "a number or name in the JSON is too long");
        }
        String brief = cause.substring(0, Math.min(cause.length(), 200));
        return new InvalidDetectionException(Reason.MALFORMED, "broken JSON: " + UserText.printable(brief));
    }

    private static void readFields(JsonParser parser, DetectionBuilder builder)
            throws IOException, InvalidDetectionException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            JsonToken value = parser.nextToken();
            Field field = Field.byName(name);
            if (name.equals(SALT)) {
                builder.allowPlainFit(false);
            }
            if (value == JsonToken.VALUE_NULL) {
                continue;
            }
            if (name.equals(SALT)) {
                readSalt(parser, builder);
            } else if (name.equals(ShiftsJson.FIELD) && !value.isNumeric()) {
                // A number of that name is an extra field, as stored objects may have.
                ShiftsJson.read(parser, builder);
            } else if (field == Field.REDSHIFT_FIT) {
                if (value.isNumeric()) {
                    builder.extras.add(name, parser.getDoubleValue());
                } else {
                    builder.setRedshiftFit(RedshiftFitCodec.read(parser));
                }
            } else if (field == Field.SUBSURVEY && value.isScalarValue()) {
                builder.setSubsurvey(parser.getText());
            } else if (field != null && field != Field.SUBSURVEY && !field.isInSaltFit() && !field.isLenient()) {
                readField(parser, field, builder);
            } else if (value.isNumeric()) {
                builder.extras.add(name, parser.getDoubleValue());
            } else if (value == JsonToken.VALUE_STRING) {
                builder.extras.add(name, parser.getText());
            } else {
                parser.skipChildren();
            }
        }
    }

    private static void readSalt(JsonParser parser, DetectionBuilder builder) throws IOException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            builder.spoilFit(new InvalidDetectionException(
                    Reason.WRONG_TYPE, "salt must be an object with x0, x1, c and their errors"));
            parser.skipChildren();
            return;
        }
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            Field field = Field.byAlias(parser.currentName());
            if (parser.nextToken() != JsonToken.VALUE_NULL && field != null && field.isInSaltFit()) {
                try {
                    readField(parser, field, builder);
                } catch (InvalidDetectionException fault) {
                    builder.spoilFit(fault);
                }
            }
            parser.skipChildren();
        }
    }

    private static void readField(JsonParser parser, Field field, DetectionBuilder builder)
            throws IOException, InvalidDetectionException {
        JsonToken token = parser.currentToken();
        // Python writes NaN for a missing value.
        if (token.isNumeric() && parser.isNaN() && Double.isNaN(parser.getDoubleValue()) && field != Field.ID) {
            builder.setNotANumber(field);
            return;
        }
        if (token.isNumeric() && parser.isNaN()) {
            throw new InvalidDetectionException(
                    Reason.NOT_FINITE, field, "is " + parser.getText() + ", not a finite number");
        }
        boolean textOrNumber = token == JsonToken.VALUE_STRING || token.isNumeric();
        switch (field) {
            // The text of a numeric id keeps every digit.
            case ID -> builder.setId(expect(textOrNumber, "text", parser, field).getText());
            case SURVEY ->
                builder.setSurvey(expect(textOrNumber, "text", parser, field).getText());
            case CONFIRMED ->
                builder.setConfirmed(
                        expect(textOrNumber, "Ia or non-Ia", parser, field).getText());
            case REVISION ->
                builder.setRevision(
                        expect(token.isNumeric(), "a number", parser, field).getText());
            case RETRACTED ->
                builder.setRetracted(expect(token.isBoolean(), "true or false", parser, field)
                        .getBooleanValue());
            default ->
                builder.setNumber(
                        field,
                        expect(token.isNumeric(), "a number", parser, field).getDoubleValue());
        }
    }

    private static JsonParser expect(boolean satisfied, String wanted, JsonParser parser, Field field)
            throws IOException, InvalidDetectionException {
        if (satisfied) {
            return parser;
        }
        String found = switch (parser.currentToken()) {
            case START_OBJECT -> "an object";
            case START_ARRAY -> "a list";
            case VALUE_STRING -> "the text " + UserText.quote(parser.getText());
            default -> parser.getText().toLowerCase(Locale.ROOT);
        };
        throw new InvalidDetectionException(Reason.WRONG_TYPE, field, "must be " + wanted + ", not " + found);
    }

    private static void writeMeasurement(JsonGenerator json, Measurement measurement) throws IOException {
        if (!measurement.subsurvey().isEmpty()) {
            json.writeStringField("subsurvey", measurement.subsurvey());
        }
        writeNumbers(json, measurement, false);
        if (measurement.confirmed() != Confirmation.UNCONFIRMED) {
            json.writeStringField("confirmed", measurement.confirmed().toString());
        }
        if (measurement.salt() != null) {
            json.writeObjectFieldStart(SALT);
            writeNumbers(json, measurement, true);
            json.writeEndObject();
        } else if (DetectionBuilder.plainFit(measurement.extras()) != null) {
            // Keeps a reader from making a fit of the extra fields.
            json.writeNullField(SALT);
        }
        Map<String, Object> extras = measurement.extras().asMap();
        if (!measurement.shifts().isEmpty()) {
            ShiftsJson.write(measurement.shifts(), json);
            extras.remove(ShiftsJson.FIELD);
        }
        if (measurement.redshiftFit() != null) {
            RedshiftFitCodec.write(measurement.redshiftFit(), json);
            extras.remove(Field.REDSHIFT_FIT.toString());
        }
        for (Map.Entry<String, Object> extra : extras.entrySet()) {
            json.writeObjectField(extra.getKey(), extra.getValue());
        }
    }

    private static void writeNumbers(JsonGenerator json, Measurement measurement, boolean ofSaltFit)
            throws IOException {
        for (Field field : Field.NUMBERS) {
            double value = field.isInSaltFit() == ofSaltFit ? measurement.get(field) : Double.NaN;
            if (!Double.isNaN(value)) {
                json.writeNumberField(field.toString(), value);
            }
        }
    }
}
