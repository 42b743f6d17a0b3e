package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.kafka.Transactions;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RebalanceIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear --particles 256";

    /** A consumer that only stands by would lose its last connection after two idle spells of 4 s. */
    private static final Duration QUIET = Duration.ofSeconds(12);

    @AutoClose
    private final Deployment deployment = new Deployment();

    private final KafkaAccess kafka =
            new KafkaAccess(deployment.servers, deployment.topic("").replace(".", ""), Map.of());

    @Test
    void rebalancesThatKeepTheWriterCostNoRestart() throws Exception {
        RunningService service = deployment
                .serve(Map.of("BEAMS_KAFKA_HEARTBEAT_INTERVAL_MS", "200"), MODEL, "--batch-size 2000")
                .awaitRole("writer");
        try (GroupMember standby = new GroupMember(kafka)) {
            deployment.send(Detections.simulate("--count 20000"));
            int sent = deployment.flush();
            await().pollInSameThread().atMost(BeamsProcess.PATIENCE).until(() -> {
                standby.rebalance();
                assertThat(service.process.log()).doesNotContain("Starting again");
                return RunningService.messagesIn(service.json("/api/estimate")) >= sent;
            });
        }

        JsonNode last = service.awaitMessages(20_000);
        assertThat(last.path("messages")).isEqualTo(Json.parse("{\"added\":20000}"));
        assertThat(service.process.log()).doesNotContain("Starting again");
    }

    /** Only the group's leader watches the topic. Its oldest member is that, and one that has stepped down fetches nothing. */
    @Test
    void aConsumerThatIsNotFetchingStartsNoRebalance() throws Exception {
        RunningService service = deployment.serve(MODEL).awaitRole("writer");
        try (GroupMember other = new GroupMember(kafka)) {
            new Transactions(kafka).close();
            deployment.send(Detections.simulate("--count 10"));
            await().pollInSameThread().atMost(BeamsProcess.PATIENCE).until(() -> {
                other.poll();
                return other.status.assignment() == GroupStatus.Assignment.WRITER;
            });
            int generation = other.generation();

            long end = System.nanoTime() + QUIET.toNanos();
            while (System.nanoTime() < end) {
                assertThat(other.poll()).as(service.process::log).isEqualTo(generation);
            }
        }
    }
}
