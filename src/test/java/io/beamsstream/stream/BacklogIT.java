package io.beamsstream.stream;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BacklogIT {
    @AutoClose
    private final Deployment deployment = new Deployment();

    /** The first batch keeps inference busy for several poll intervals, while four heaps' worth of messages wait. */
    @Test
    void slowWorkBeforeAHugeBacklogNeitherEvictsTheConsumerNorFillsTheHeap() throws Exception {
        deployment.createTopic("detections", 1, Map.of());
        deployment.send(Detections.simulate("--count 4000"));
        String padded = "{'id':'big','z':0.2,'mu':40,'muErr':0.1,'pIa':0.9,'cutout':'" + "x".repeat(100_000) + "'}";
        for (int i = 0; i < 4000; i++) {
            deployment.send(null, padded);
        }
        int sent = deployment.flush();

        RunningService service = deployment.serve(
                Map.of(
                        "JAVA_OPTS",
                        "-Xmx100m",
                        "BEAMS_KAFKA_MAX_POLL_INTERVAL_MS",
                        "3000",
                        "BEAMS_KAFKA_MAX_PARTITION_FETCH_BYTES",
                        "4000000"),
                "--threads 1 --compare-contaminants");
        JsonNode estimate = service.awaitMessages(sent);

        assertThat(number(estimate, "/n")).isEqualTo(4001);
        assertThat(RunningService.messagesIn(estimate)).isEqualTo(sent);
        assertThat(service.process.log()).doesNotContain("Starting again");
        deployment
                .admin
                .deleteTopics(List.of(deployment.topic("detections")))
                .all()
                .get();
    }
}
