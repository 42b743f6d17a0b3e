package io.beamsstream.survey;

import static io.beamsstream.testing.AvroMessages.bare;
import static io.beamsstream.testing.AvroMessages.confluent;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.testing.MockRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaRegistryTest {
    private static final Schema SOURCE =
            SchemaBuilder.record("source").fields().requiredLong("diaObjectId").endRecord();
    private static final Schema ALERT = SchemaBuilder.record("alert")
            .fields()
            .name("diaSource")
            .type(SOURCE)
            .noDefault()
            .endRecord();
    private static final byte[] MESSAGE = confluent(7, bare(ALERT, Map.of("diaSource", Map.of("diaObjectId", 42))));

    @AutoClose
    private final MockRegistry registry = new MockRegistry();

    private final AlertDecoder decoder =
            new AlertDecoder("rubin", null, new SchemaRegistry(registry.url() + "/", "me:secret"));

    SchemaRegistryTest() throws IOException {}

    @Test
    void aSchemaIsFetchedOnceWithTheLogin() throws Exception {
        registry.register(7, ALERT);

        assertThat(decoder.decode(null, MESSAGE).get(0).id()).isEqualTo("42");
        assertThat(decoder.decode(null, MESSAGE)).hasSize(1);
        assertThat(registry.requests).containsExactly("Basic bWU6c2VjcmV0");
    }

    @Test
    void referencesAreFollowed() throws Exception {
        registry.answers.put("/subjects/a source/versions/3", Map.of("schema", SOURCE.toString()));
        registry.answers.put(
                "/schemas/ids/7",
                Map.of(
                        "schema",
                        "{\"type\":\"record\",\"name\":\"alert\",\"fields\":[{\"name\":\"diaSource\",\"type\":\"source\"}]}",
                        "references",
                        List.of(Map.of("name", "source", "subject", "a source", "version", 3))));

        assertThat(decoder.decode(null, MESSAGE).get(0).id()).isEqualTo("42");
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 401, 404, 503})
    void anOutageIsNoFaultOfTheMessage(int status) throws Exception {
        registry.register(7, ALERT);
        registry.outage = status;

        assertThatThrownBy(() -> decoder.decode(null, MESSAGE))
                .isInstanceOf(RegistryUnavailableException.class)
                .hasMessageContaining("status " + status)
                .hasMessageNotContaining("secret");
        registry.outage = 0;
        assertThat(decoder.decode(null, MESSAGE)).hasSize(1);
    }

    @Test
    void anIdThatTheRegistryLacksIsTheMessagesFault() {
        for (int i = 0; i < 3; i++) {
            assertThatThrownBy(() -> decoder.decode(null, MESSAGE))
                    .isInstanceOf(InvalidDetectionException.class)
                    .hasMessageContaining("id 7");
        }
        assertThat(registry.requests).hasSize(1);
    }
}
