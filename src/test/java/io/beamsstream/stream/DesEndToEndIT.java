package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.SharedData.DES_CASE;
import static io.beamsstream.testing.SharedData.DES_MODEL_OPTIONS;
import static io.beamsstream.testing.SharedData.DES_TABLE_OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** The Dark Energy Survey through a broker, a service and a replay, each a process of its own. */
class DesEndToEndIT {
    private static final int OBJECTS = 1820;

    @Test
    void withTopicsThatTheServiceCreates() throws Exception {
        Path table = SharedData.des();
        try (Deployment deployment = new Deployment("beams")) {
            RunningService service =
                    deployment.serve(DES_MODEL_OPTIONS, "--compare-samples").awaitReady();
            BeamsProcess replay = BeamsProcess.start(
                            "replay --rate 400", table, DES_TABLE_OPTIONS, deployment.options())
                    .requireSuccess();
            JsonNode estimate = service.awaitMessages(OBJECTS);

            assertThat(replay.log()).contains("1820 rows: 1820 used");
            assertAgrees(estimate, SharedData.expected().path(DES_CASE));
            assertThat(service.process.log().lines().filter(line -> line.contains("Likelihood kernel: vector")))
                    .hasSize(1);
            await().atMost(BeamsProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(deployment.readLatest("estimates"))
                            .containsOnlyKeys("main", "spectro", "cut")
                            .containsEntry("main", service.json("/api/estimate")));
            assertTopicsFitTheSchemas(deployment);
            assertTheApiAnswers(service, deployment.readLatest("memberships"));
            assertAgrees(lastWithKcat(deployment), SharedData.expected().path(DES_CASE));
        }
    }

    @Test
    void withSixPartitionsFilledBeforeTheServiceStarts() throws Exception {
        Path table = SharedData.des();
        try (Deployment deployment = new Deployment()) {
            deployment.createTopic("detections", 6, Map.of());
            BeamsProcess.start("replay", table, DES_TABLE_OPTIONS, deployment.options())
                    .requireSuccess();
            // Settings from the environment, as on Kubernetes.
            RunningService service =
                    deployment.serve(Map.of("BEAMS_TOTAL_ERRORS", "true", "BEAMS_COSMOLOGY", "flat-lcdm"));

            assertAgrees(service.awaitMessages(OBJECTS), SharedData.expected().path(DES_CASE));
            assertThat(deployment.read("detections").stream()
                            .map(ConsumerRecord::partition)
                            .distinct())
                    .hasSize(6);
            assertAgrees(lastWithKcat(deployment), SharedData.expected().path(DES_CASE));
        }
    }

    private static void assertTopicsFitTheSchemas(Deployment deployment) {
        deployment.readJson("estimates").forEach(message -> Schemas.assertConforms("estimate", message));
        deployment.readJson("contaminants").forEach(message -> Schemas.assertConforms("contaminants", message));
        deployment
                .readJson("memberships")
                .subList(0, 200)
                .forEach(message -> Schemas.assertConforms("membership", message));
        List<JsonNode> detections = deployment.readJson("detections");
        assertThat(detections)
                .allMatch(message -> Schemas.violations("detection", message).isEmpty());
        assertThat(detections.stream().map(message -> number(message, "/mjd"))).isSorted();
        // A background refresh may publish between the two reads.
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(
                        () -> assertThat(deployment.read("contaminants")).hasSameSizeAs(deployment.read("estimates")));
    }

    private static void assertTheApiAnswers(RunningService service, Map<String, JsonNode> memberships)
            throws Exception {
        assertThat(number(service.json("/api/estimate?analysis=spectro"), "/n")).isEqualTo(197);
        assertThat(number(service.json("/api/contaminants"), "/expectedNonIa")).isCloseTo(101, within(2.5));
        assertThat(service.get("/api/chain.txt").body().lines()).hasSize(2048);
        assertThat(service.get("/api/estimate?analysis=other").statusCode()).isEqualTo(404);
        assertThat(service.get("/api/objects/10/none").statusCode()).isEqualTo(404);
        for (String method : List.of("POST", "PUT", "DELETE")) {
            assertThat(service.request(method, "/api/estimate").statusCode()).isEqualTo(405);
        }
        assertThat(service.metric("beams_objects{analysis=\"main\"")).isEqualTo(OBJECTS);
        assertThat(service.metric("beams_messages_total{outcome=\"added\"")).isEqualTo(OBJECTS);
        assertThat(service.metric("beams_role{role=\"writer\"")).isEqualTo(1);

        assertThat(memberships).hasSize(OBJECTS);
        for (JsonNode published : memberships.values()) {
            JsonNode current =
                    service.json("/api/objects/" + published.path("survey").asText() + "/"
                            + published.path("id").asText());
            assertThat(number(published, "/posteriorPIa"))
                    .as("the threshold, plus the noise of 64 draws")
                    .isCloseTo(number(current, "/posteriorPIa"), within(0.05 + 0.06));
        }
        Schemas.assertConforms("membership", service.json("/api/objects/10/1246275"));
    }

    private static JsonNode lastWithKcat(Deployment deployment) {
        Needs.require(Needs.succeeds("kcat", "-V"), "kcat for its last step; the rest has passed");
        return Needs.output("kcat -C -e -q -b", deployment.servers, "-t", deployment.topic("estimates"))
                .lines()
                .map(Json::parse)
                .filter(estimate -> estimate.path("analysis").asText().equals("main"))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }
}
