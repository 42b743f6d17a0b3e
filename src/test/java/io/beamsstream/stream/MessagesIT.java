package io.beamsstream.stream;

import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What the service does with each kind of message, good and bad. */
class MessagesIT {
    private static final String QUICK = "--cosmology flat-lcdm --contaminant linear --particles 256";
    private static final String FIELDS = "'z':0.2,'mu':40,'muErr':0.1,'pIa':0.9";

    @AutoClose
    private final Deployment deployment = new Deployment();

    @Test
    void unusableMessagesBecomeDeadLettersAndTheStreamGoesOn() throws Exception {
        deployment.createTopic("detections", 1, Map.of("max.message.bytes", "4000000"));
        deployment.createTopic("dead-letters", 1, Map.of("max.message.bytes", "1000000"));
        byte[] binary = {(byte) 0xff, 0, (byte) 0xc3, '\n'};
        deployment.send("k", "{'id':'a','revision':1," + FIELDS + "}");
        deployment.send(new ProducerRecord<>(deployment.topic("detections"), binary, binary));
        deployment.send("k", "{'id':'a','revision':2,'z':0.2,'mu':NaN,'muErr':0.1,'pIa':0.9}");
        deployment.send(null, "{'id':'b','z':0.2,'mu':40,'muErr':0.1,'pIa':-9}");
        deployment.send(null, (String) null);
        deployment.send(null, "{'x':'" + "x".repeat(300_000) + "'}");
        deployment.send(null, "{'x':'" + "x".repeat(3_000_000) + "'}");
        deployment.send(null, "{'id':'near','z':0.001,'mu':28,'muErr':0.1,'pIa':1}");
        deployment.send(null, "{'id':'<b>/\\n'," + FIELDS + "}");
        deployment.send(null, "{'id':'one too many'," + FIELDS + "}");
        RunningService service = deployment.serve(QUICK, "--max-objects 3");

        JsonNode estimate = service.awaitMessages(deployment.flush());

        assertThat(number(estimate, "/n")).isEqualTo(2);
        assertThat(number(estimate, "/cut/redshift")).isEqualTo(1);
        assertThat(number(estimate, "/deadLetters/too-large")).isEqualTo(2);
        assertThat(service.json("/api/objects/-/a").has("posteriorPIa"))
                .as("the good revision stands")
                .isTrue();
        assertThat(service.json("/api/objects/-/%3Cb%3E%2F%0A").path("id").asText())
                .isEqualTo("<b>/\n");
        assertThat(service.metric("beams_dead_letters_total{reason=\"sentinel\""))
                .isEqualTo(1);

        List<ConsumerRecord<byte[], byte[]>> letters = await().atMost(BeamsProcess.PATIENCE)
                .until(() -> deployment.read("dead-letters"), read -> read.size() == 7);
        List<ConsumerRecord<byte[], byte[]>> originals = deployment.read("detections");
        assertThat(letters)
                .extracting(letter -> headers(letter).path("beams-reason").asText())
                .containsExactly(
                        "malformed",
                        "not-finite",
                        "sentinel",
                        "missing-field",
                        "too-large",
                        "too-large",
                        "catalogue-full");
        for (ConsumerRecord<byte[], byte[]> letter : letters) {
            Schemas.assertConforms("dead-letter", headers(letter));
            ConsumerRecord<byte[], byte[]> original =
                    originals.get(headers(letter).path("beams-offset").asInt());
            assertThat(letter.key()).isEqualTo(original.key());
            if (original.serializedValueSize() < 1_000_000) {
                assertThat(letter.value()).isEqualTo(original.value());
            } else {
                assertThat(headers(letter).path("beams-truncated-from").asInt())
                        .isEqualTo(original.serializedValueSize());
            }
        }
    }

    @Test
    void tombstonesAndRetractionsRemoveObjectsAndAreRememberedAcrossARestart() throws Exception {
        RunningService first = deployment.serve(QUICK).awaitReady();
        deployment.send("DES/1", "{'id':1,'survey':'DES'," + FIELDS + "}");
        deployment.send("a key of the sender's own", "{'id':2,'survey':'DES'," + FIELDS + "}");
        deployment.send(null, "{'id':3,'survey':'DES','revision':4," + FIELDS + "}");
        deployment.send(null, "{'id':4,'survey':'DES'," + FIELDS + "}");
        deployment.send(null, "{'id':5,'revision':7,'retracted':true}");
        assertThat(number(first.awaitMessages(deployment.flush()), "/n")).isEqualTo(4);
        first.process.stop();

        deployment.send("DES/1", null);
        deployment.send("a key of the sender's own", null);
        deployment.send("unknown", null);
        deployment.send(null, "{'id':3,'survey':'DES','revision':5,'retracted':true}");
        deployment.send(null, "{'id':3,'survey':'DES','revision':4," + FIELDS + "}");
        deployment.send(null, "{'id':5,'revision':6," + FIELDS + "}");
        deployment.send(null, "{'id':4,'survey':'DES'," + FIELDS + "}");
        RunningService second = deployment.serve(QUICK);
        JsonNode estimate = second.awaitMessages(deployment.flush());

        assertThat(number(estimate, "/n")).isEqualTo(1);
        assertThat(estimate.path("messages"))
                .hasToString("{\"added\":4,\"repeated\":1,\"retracted\":3,\"stale\":2,\"unknown-retraction\":2}");
        assertThat(second.json("/api/objects/DES/2").path("retracted").asBoolean())
                .isTrue();
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(
                        () -> assertThat(deployment.readLatest("memberships")).containsOnlyKeys("main/DES/4"));
    }

    private static JsonNode headers(ConsumerRecord<byte[], byte[]> record) {
        ObjectNode headers = Json.MAPPER.createObjectNode();
        record.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
        return headers;
    }
}
