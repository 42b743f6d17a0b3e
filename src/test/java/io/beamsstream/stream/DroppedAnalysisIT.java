package io.beamsstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DroppedAnalysisIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear --particles 256";

    @AutoClose
    private final Deployment kafka = new Deployment();

    @Test
    void nothingIsLeftOfADroppedAnalysisOrFormNorAnythingUnblinded() throws Exception {
        kafka.createTopic("detections", 1, Map.of());
        kafka.send(Detections.simulate("--count 150"));
        RunningService first =
                kafka.serve(Cli.words(MODEL, "--compared-forms none", List.of("--analysis", "other --max-z 0.5")));
        first.awaitMessages(kafka.flush());
        patiently(() -> assertThat(kafka.readLatest("memberships").keySet()).anyMatch(key -> key.startsWith("other/")));
        first.process.stop();
        // As an earlier release would leave them: an analysis that no progress lists, and a part beyond its
        // checkpoint's count.
        Map<String, JsonNode> state = kafka.readLatest("state");
        assertThat(state).containsKeys("report/other", "history/other", "checkpoint/other", "particles/main/none/0");
        store("report/ancient", state.get("report/other"));
        store("particles/main/7", state.get("particles/main/0"));
        kafka.send("estimates", "ancient", "{}");
        kafka.flush();

        RunningService second = kafka.serve(MODEL).awaitReady();
        patiently(() -> {
            assertThat(kafka.readLatest("memberships"))
                    .isNotEmpty()
                    .allSatisfy((key, value) -> assertThat(key).startsWith("main/"));
            assertThat(resultKeys())
                    .containsExactlyInAnyOrder(
                            "report/main", "history/main", "checkpoint/main", "particles/main/0", "particles/main/7");
        });
        assertThat(kafka.readLatest("estimates")).containsOnlyKeys("main");
        assertThat(kafka.readLatest("contaminants")).containsOnlyKeys("main");
        assertThat(second.get("/api/estimate?analysis=other").statusCode()).isEqualTo(404);
        second.process.stop();

        kafka.serve(Map.of("BEAMS_BLINDING_KEY", "correct-horse-battery"), MODEL)
                .awaitEstimate(estimate -> estimate.has("blinded"));
        assertThat(resultKeys())
                .containsExactlyInAnyOrder("report/main", "history/main", "checkpoint/main", "particles/main/0");
    }

    private List<String> resultKeys() {
        return kafka.readLatest("state").keySet().stream()
                .filter(key -> !key.startsWith("object/") && !key.equals("progress"))
                .toList();
    }

    private void store(String key, JsonNode value) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                kafka.topic("state"), key.getBytes(UTF_8), value.toString().getBytes(UTF_8));
        record.headers().add("beams-format", "1".getBytes(UTF_8));
        kafka.send(record);
    }

    private static void patiently(Runnable assertions) {
        await().atMost(BeamsProcess.PATIENCE).untilAsserted(assertions::run);
    }
}
