package io.beamsstream.survey;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.avro.AvroContainer;
import io.beamsstream.survey.avro.AvroReader;
import io.beamsstream.survey.avro.Projection;
import io.beamsstream.survey.avro.SchemaTexts;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** Reads a detection that is JSON, or Avro under our schema: bare, in a container, or after a Confluent or Avro header. */
public final class AvroDetections {
    private static final Schema SCHEMA = ownSchema();

    /** Bare data does not name its schema. Fields are only ever added at the end, so just one of these reads it whole. */
    private static final List<Schema> NEWEST_FIRST = newestFirst();

    private static final Set<Long> FINGERPRINTS =
            NEWEST_FIRST.stream().map(SchemaNormalization::parsingFingerprint64).collect(Collectors.toSet());
    private static final int SINGLE_OBJECT_HEADER_BYTES = 10;

    /** NaN stays a number, so that it is refused for the same reason as in JSON. */
    private static final ObjectMapper JSON =
            JsonMapper.builder().disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS).build();

    private AvroDetections() {}

    /** Both forms pass the same checks. A message that is neither gets the complaint about JSON, the commoner form. */
    public static Detection readEitherForm(byte[] message, boolean needsProbability) throws InvalidDetectionException {
        try {
            return DetectionJson.read(message, needsProbability);
        } catch (InvalidDetectionException notJson) {
            if (notJson.reason() != Reason.MALFORMED) {
                throw notJson;
            }
            try {
                return DetectionJson.read(JSON.writeValueAsBytes(avro(message)), needsProbability);
            } catch (IOException notAvro) {
                throw AvroContainer.isOne(message) ? ObservationJson.malformed(notAvro) : notJson;
            }
        }
    }

    private static JsonNode avro(byte[] message) throws IOException {
        if (AvroContainer.isOne(message)) {
            AvroContainer container = new AvroContainer(message);
            List<JsonNode> records = container.records(SchemaTexts.cached(container.schemaText), Projection.EVERYTHING);
            if (records.size() != 1) {
                throw new IOException(
                        "the container holds " + records.size() + " records; send one detection a message");
            }
            return records.get(0);
        }
        for (Iterator<Schema> schemas = NEWEST_FIRST.iterator(); ; ) {
            try {
                return AvroReader.readWhole(message, headerLength(message), schemas.next(), Projection.EVERYTHING);
            } catch (EOFException endsEarly) {
                if (!schemas.hasNext()) {
                    throw endsEarly;
                }
            }
        }
    }

    /** A bare detection starts with the length of its id, which is neither zero nor negative. */
    private static int headerLength(byte[] message) {
        if (message.length > SINGLE_OBJECT_HEADER_BYTES
                && message[0] == (byte) 0xC3
                && message[1] == 1
                && FINGERPRINTS.contains(
                        ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getLong(2))) {
            return SINGLE_OBJECT_HEADER_BYTES;
        }
        return message.length > AlertDecoder.CONFLUENT_HEADER_BYTES && message[0] == 0
                ? AlertDecoder.CONFLUENT_HEADER_BYTES
                : 0;
    }

    /** Every schema since the first release's, which ended with {@code retracted}. The fields of a group were added together. */
    private static List<Schema> newestFirst() {
        List<Schema> schemas = new ArrayList<>(List.of(SCHEMA));
        List<Schema.Field> fields = SCHEMA.getFields();
        for (int end = fields.size() - 1;
                end > SCHEMA.getField(Field.RETRACTED.toString()).pos();
                end--) {
            if (!groupOf(fields.get(end)).equals(groupOf(fields.get(end - 1)))) {
                schemas.add(endingBefore(fields.get(end).name()));
            }
        }
        return schemas;
    }

    private static String groupOf(Schema.Field inSchema) {
        Field field = Field.byName(inSchema.name());
        return field == null ? inSchema.name() : field.group();
    }

    private static Schema endingBefore(String added) {
        List<Schema.Field> fields = SCHEMA.getFields().stream()
                .takeWhile(field -> !field.name().equals(added))
                .map(field -> new Schema.Field(field, field.schema()))
                .toList();
        return Schema.createRecord(SCHEMA.getName(), SCHEMA.getDoc(), SCHEMA.getNamespace(), false, fields);
    }

    private static Schema ownSchema() {
        try (InputStream text = Objects.requireNonNull(
                AvroDetections.class.getResourceAsStream("/META-INF/resources/schemas/detection.avsc"))) {
            return new Schema.Parser().parse(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
