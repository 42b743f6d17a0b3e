package io.beamsstream.deploy;

import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged service, started as the chart's pods would start it: no root, and nowhere to write but its own /tmp. */
class PodsIT {
    private static final String TOKEN = "t0ken:of-the-collaboration";
    private static final Map<String, String> SECRETS = Map.of("token", TOKEN, "mechanism", "PLAIN");
    private static final Pattern METRIC = Pattern.compile("\\b(beams|jvm)_\\w+");

    @TempDir
    Path root;

    @Test
    void theRenderedPodsBecomeHealthyAndMakeAnEstimate() throws Exception {
        try (Deployment kafka = new Deployment("pods")) {
            Chart chart = Chart.render(
                    "survey", Map.of("kafka.bootstrapServers", kafka.servers, "kafka.topicPrefix", "pods"));

            Pods.provideModelAndDust(root);
            kafka.createTopic("alerts", 1, Map.of());
            for (int i = 1; i <= 20; i++) {
                send(
                        kafka,
                        "{'name': 'sn%d', 'z': %s, 'mu': %s, 'p': 0.9}"
                                .formatted(i, i / 50.0, 43.2 + 5.3 * Math.log10(i / 50.0)));
            }
            send(kafka, "{'name': 'unclassified', 'z': 0.1, 'mu': 38}");
            send(kafka, "{'name': 'too far', 'z': 2.5, 'mu': 46, 'p': 1}");

            try (Pods node = new Pods(root, new Rendered(chart), Map.of());
                    RunningService infer =
                            node.prepare("infer", podOf(chart, "infer")).serve();
                    RunningService adapt =
                            node.prepare("adapt", podOf(chart, "adapt")).serve();
                    RunningService assemble =
                            node.prepare("assemble", podOf(chart, "assemble")).serve()) {
                List<RunningService> pods = List.of(infer, adapt, assemble);
                JsonNode container = podOf(chart, "infer").at("/containers/0");
                for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
                    pods.forEach(pod -> pod.awaitStatus(
                            container.at("/" + probe + "/httpGet/path").asText(), 200));
                }
                assertGuarded(infer);
                pods.forEach(pod -> pod.authorization = "Bearer " + TOKEN);

                JsonNode estimate = infer.awaitMessages(21);

                assertThat(number(estimate, "/n")).isEqualTo(20);
                assertThat(estimate.at("/biasCorrection/applied").asText()).isEqualTo("all");
                assertThat(infer.json("/api/analyses")).map(JsonNode::asText).containsExactly("main", "pure", "wcdm");
                // The assembler's transaction markers are no lag, and its waiting objects show on another pod.
                await().atMost(BeamsProcess.PATIENCE).untilAsserted(() -> {
                    JsonNode status = infer.json("/api/status");
                    assertThat(List.of(
                                    status.at("/lag"), status.at("/waiting/classification"), status.at("/sources/own")))
                            .map(JsonNode::asText)
                            .containsExactly("0", "1", "true");
                });
                assertTopicsAreAsTheChartWouldMakeThem(kafka);
                assertMetrics(pods);
                for (RunningService pod : pods) {
                    pod.process.stop();
                    assertThat(pod.process.log()).doesNotContain(TOKEN);
                    assertThat(pod.process.log().lines().filter(line -> !line.startsWith("WARNING: ")))
                            .as("all but the JVM's own lines are JSON")
                            .isNotEmpty()
                            // A busy machine can make a pod miss one answer from the broker.
                            .filteredOn(line -> !line.contains("Cannot reach Kafka"))
                            .allMatch(line ->
                                    Json.parse(line).path("level").asText().equals("INFO"));
                }
                node.assertNothingWasWrittenOutsideVolumes();
                Needs.require(
                        Needs.succeeds("promtool", "--version"), "promtool for its last step; the rest has passed");
                Needs.output(List.of(
                        "sh",
                        "-c",
                        "for each in \"$0\"/*.prom; do promtool check metrics <\"$each\" || exit 1; done",
                        root));
            }
        }
    }

    private record Rendered(Chart chart) implements Pods.Namespace {
        @Override
        public JsonNode configMap(String name) {
            return chart.get("ConfigMap", name);
        }

        @Override
        public String secret(String name, String key) {
            return SECRETS.get(key);
        }
    }

    private static JsonNode podOf(Chart chart, String role) {
        return chart.get("Deployment", "live-beams-" + role).at("/spec/template/spec");
    }

    private static void assertGuarded(RunningService pod) throws Exception {
        for (String wrong : new String[] {null, "Bearer wrong", "Bearer", "Basic !", "Basic dXNlcjp3cm9uZw=="}) {
            pod.authorization = wrong;
            for (String path : List.of(
                    "/",
                    "/dashboard/main.js",
                    "/api/estimate",
                    "/api/events",
                    "/q/metrics",
                    "/q/openapi",
                    "/q/health/../metrics")) {
                assertThat(pod.get(path).statusCode())
                        .as("%s with %s", path, wrong)
                        .isEqualTo(401);
            }
        }
    }

    private void assertMetrics(List<RunningService> pods) throws Exception {
        StringBuilder scrapes = new StringBuilder();
        for (RunningService pod : pods) {
            String scrape = pod.get("/q/metrics").body();
            Files.writeString(Files.createTempFile(root, "scrape", ".prom"), scrape);
            scrapes.append(scrape);
        }
        Set<String> scraped = namesIn(scrapes.toString().replaceAll("(?m)^#.*", ""));

        assertThat(scraped)
                .containsAll(namesIn(Files.readString(Chart.FOLDER.resolve("files/alerts.yaml"))))
                .containsAll(namesIn(Files.readString(Chart.FOLDER.resolve("files/grafana.json"))));
        assertThat(namesIn(Files.readString(Path.of("docs/service.md"))))
                .containsAll(scraped.stream()
                        .filter(name -> name.startsWith("beams_"))
                        .map(name -> name.replaceFirst("_(count|sum|max|bucket)$", ""))
                        .toList());
    }

    private static void assertTopicsAreAsTheChartWouldMakeThem(Deployment kafka) throws Exception {
        await().atMost(BeamsProcess.PATIENCE)
                .until(() -> kafka.admin.listTopics().names().get().contains(kafka.topic("follow-up")));
        for (Map.Entry<String, JsonNode> topic : Deployment.chartTopics().properties()) {
            // Only a large catalogue makes that one.
            if (!topic.getKey().equals("snapshots")) {
                kafka.assertIsAsTheChartWouldMakeIt(topic.getKey());
            }
        }
    }

    private static Set<String> namesIn(String text) {
        return METRIC.matcher(text).results().map(MatchResult::group).collect(Collectors.toSet());
    }

    private static void send(Deployment kafka, String alert) {
        kafka.send(new ProducerRecord<>(
                kafka.topic("alerts"), alert.replace('\'', '"').getBytes(UTF_8)));
    }
}
