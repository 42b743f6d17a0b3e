package io.beamsstream.survey;

import static io.beamsstream.testing.AvroMessages.bare;
import static io.beamsstream.testing.AvroMessages.confluent;
import static io.beamsstream.testing.AvroMessages.container;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.testing.AvroMessages;
import io.beamsstream.testing.Json;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AvroDetectionsTest {
    private static final Schema SCHEMA = AvroMessages.schema(Path.of("schemas", "detection.avsc"));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "schemas/detection.avsc",
                "src/test/resources/released/detection.avsc",
                "src/test/resources/released/detection-d9a137b.avsc"
            })
    void everyAvroFramingReadsAsTheJsonDoes(Path schemaFile) throws Exception {
        Schema schema = AvroMessages.schema(schemaFile);
        Map<String, Double> salt = Map.of("x0", 1e-5, "x0Err", 1e-7, "x1", 0.5, "x1Err", 0.2, "c", 0.01, "cErr", 0.03);
        for (Map<String, Object> values : List.<Map<String, Object>>of(
                Map.of("id", "a", "survey", "DES", "z", 0.25, "mu", 40.5, "muErr", 0.1, "pIa", 0.9, "revision", 3),
                Map.of("id", "b", "z", 0.25, "salt", salt, "confirmed", "Ia"),
                Map.of("id", "c", "retracted", true))) {
            Detection expected = DetectionJson.read(Json.MAPPER.writeValueAsBytes(values), true);
            byte[] bare = bare(schema, values);
            byte[] singleObject = ByteBuffer.allocate(10 + bare.length)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(new byte[] {(byte) 0xC3, 1})
                    .putLong(SchemaNormalization.parsingFingerprint64(schema))
                    .put(bare)
                    .array();

            for (byte[] message :
                    List.of(bare, confluent(12, bare), singleObject, container(schema, "deflate", values))) {
                assertThat(AvroDetections.readEitherForm(message, true)).isEqualTo(expected);
            }
        }
    }

    @Test
    void avroIsRefusedForTheSameReasonsAsJson() {
        byte[] notFinite = bare(SCHEMA, Map.of("id", "a", "z", 0.25, "mu", Double.NaN, "muErr", 0.1, "pIa", 0.9));

        assertThat(reason(notFinite)).isEqualTo(Reason.NOT_FINITE);
        assertThat(reason(bare(SCHEMA, Map.of("id", "a", "z", 0.25, "mu", 40, "muErr", 0.1, "pIa", 2))))
                .isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(reason(Arrays.copyOf(notFinite, 12))).isEqualTo(Reason.MALFORMED);
        byte[] named =
                bare(SCHEMA, Map.of("id", "a", "z", 0.25, "mu", 40, "muErr", 0.1, "pIa", 1, "subsurvey", "deep"));
        // A few bytes less would be a whole message of a schema that ended sooner.
        assertThat(reason(Arrays.copyOf(named, named.length - 5))).isEqualTo(Reason.MALFORMED);
    }

    private static Reason reason(byte[] message) {
        return catchThrowableOfType(InvalidDetectionException.class, () -> AvroDetections.readEitherForm(message, true))
                .reason();
    }
}
