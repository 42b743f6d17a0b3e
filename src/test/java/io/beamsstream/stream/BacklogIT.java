package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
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

    /** Each commit is then still under way while the next batch is worked on. */
    @Test
    void stopsAndCrashesInABacklogLoseAndRepeatNothing() throws Exception {
        List<Detection> survey = Detections.simulate("--count 60000");
        deployment.send(survey);
        deployment.flush();
        String options = "--batch-size 500 --cosmology flat-lcdm --contaminant linear";
        Map<String, String> quickTakeover = Map.of("BEAMS_KAFKA_SESSION_TIMEOUT_MS", "6000");

        RunningService crashed = deployment.serve(quickTakeover, options);
        crashed.awaitMessages(5000);
        crashed.close();
        RunningService stopped = deployment.serve(quickTakeover, options).awaitRole("writer");
        stopped.awaitMessages(RunningService.messagesIn(stopped.awaitEstimate(first -> true)) + 5000);
        stopped.process.stop();
        assertThat(deployment.readJson("estimates"))
                .as("both ended in the backlog")
                .allMatch(it -> number(it, "/n") < survey.size());
        JsonNode last = deployment.serve(options).awaitMessages(survey.size());

        assertThat(last.path("messages")).isEqualTo(Json.parse("{\"added\":60000}"));
        assertAgrees(
                last,
                Engine.of("--cosmology flat-lcdm --contaminant linear")
                        .fit(survey)
                        .estimate());
        List<Long> sequences = deployment.readJson("estimates").stream()
                .map(it -> it.path("sequence").asLong())
                .toList();
        assertThat(sequences)
                .isEqualTo(LongStream.rangeClosed(1, sequences.size()).boxed().toList());
        await().atMost(BeamsProcess.PATIENCE)
                .until(() -> deployment.readLatest("memberships").size() == survey.size());
    }
}
