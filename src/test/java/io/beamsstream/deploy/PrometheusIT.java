package io.beamsstream.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.TestBroker;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus scrapes the service as the chart says, with the chart's rules. Their waits pass 300 times as fast. */
class PrometheusIT {
    private static final String TOKEN = "t0ken";
    private static final int HASTE = 300;
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    @TempDir
    Path folder;

    private int port;

    @Test
    void everyPanelHasDataAndAlertsFireForAStallAndALostBroker() throws Exception {
        Needs.require(Needs.succeeds("prometheus", "--version"), "prometheus");
        Chart chart = Chart.render("everything", Map.of());
        try (Deployment kafka = new Deployment("watched")) {
            kafka.createTopic("alerts", 1, Map.of());
            Path profile = folder.resolve("profile.yaml");
            Chart.YAML.writeValue(
                    profile.toFile(),
                    Chart.YAML.readTree(Chart.values("survey").toFile()).at("/profiles/distances"));
            RunningService service = kafka.serve(
                    Map.of("BEAMS_TOKEN", TOKEN),
                    "--cosmology flat-lcdm --particles 256 --refit-delay 0.1 --observation-partitions 1",
                    AnyModel.options(),
                    List.of("--source=own --topics watched.alerts --profile " + profile));
            service.authorization = "Bearer " + TOKEN;
            service.awaitReady();
            kafka.send(Detections.simulate("--count 500"));
            kafka.send(null, "broken");
            kafka.send("alerts", null, "{'name': 'sn', 'z': 0.1, 'mu': 38.3, 'p': 0.9}");
            service.awaitMessages(502);

            try (BeamsProcess prometheus = start(chart, service)) {
                // A rate needs something to happen between two scrapes.
                kafka.send(null, "broken again");
                List<String> queries = Json.parse(chart.get("ConfigMap", "live-beams-grafana")
                                .at("/data/science-live-beams.json")
                                .asText())
                        .findValuesAsText("expr");
                assertThat(queries).hasSizeGreaterThan(10);
                for (String query : queries) {
                    patiently(query)
                            .until(() -> !query(query.replace("$parameter", "omega_m")
                                            .replace("$__rate_interval", "1m"))
                                    .isEmpty());
                }
                assertThat(api("rules").findValuesAsText("health"))
                        .hasSameSizeAs(chart.get("PrometheusRule", "live-beams").findValues("alert"))
                        .containsOnly("ok");
                awaitFiring();

                // Nothing behind a transaction that is left open can be read.
                try (var hanging = new KafkaProducer<>(
                        Map.of(
                                "bootstrap.servers",
                                kafka.servers,
                                "transactional.id",
                                "hanging",
                                "transaction.timeout.ms",
                                600_000),
                        new StringSerializer(),
                        new StringSerializer())) {
                    hanging.initTransactions();
                    hanging.beginTransaction();
                    hanging.send(new ProducerRecord<>(kafka.topic("detections"), "never committed"))
                            .get();
                    kafka.send(null, "{'id':'late','z':0.1,'mu':38.3,'muErr':0.1,'pIa':0.9}");
                    awaitFiring("BeamsStalled");
                    hanging.abortTransaction();
                }
                awaitFiring();

                TestBroker.SHARED.crash();
                try {
                    patiently("the lost broker's alert").until(() -> firing().contains("BeamsBrokerUnreachable"));
                } finally {
                    TestBroker.SHARED.recover();
                }
                awaitFiring();
                assertThat(prometheus.log()).doesNotContain("level=error");
            }
        }
    }

    private BeamsProcess start(Chart chart, RunningService service) throws IOException {
        String rules = Pattern.compile("\"for\":\"(\\d+)([mh])\"")
                .matcher(chart.get("PrometheusRule", "live-beams").path("spec").toString())
                .replaceAll(wait -> "\"for\":\"%ds\""
                        .formatted(
                                Integer.parseInt(wait.group(1)) * (wait.group(2).equals("h") ? 3600 : 60) / HASTE));
        rules = Pattern.compile("(_seconds\\{[^}]*} > )(\\d+)")
                .matcher(rules)
                .replaceAll(age -> "$1" + Integer.parseInt(age.group(2)) / HASTE);
        JsonNode endpoint = chart.get("ServiceMonitor", "live-beams").at("/spec/endpoints/0");
        Path configuration = Files.writeString(folder.resolve("prometheus.yaml"), """
                global: {scrape_interval: 1s, evaluation_interval: 1s}
                rule_files: ["%s"]
                scrape_configs:
                  - job_name: %s
                    metrics_path: %s
                    authorization: {credentials: %s}
                    static_configs: [{targets: ["%s"], labels: {namespace: science}}]
                """.formatted(
                        Files.writeString(folder.resolve("rules.yaml"), rules),
                        endpoint.at("/relabelings/0/replacement").asText(),
                        endpoint.path("path").asText(),
                        TOKEN,
                        URI.create(service.url()).getAuthority()));
        port = BeamsProcess.freePort();
        BeamsProcess prometheus = new BeamsProcess(
                "prometheus",
                Cli.words(
                        "prometheus --web.listen-address=127.0.0.1:" + port,
                        "--config.file",
                        configuration,
                        "--storage.tsdb.path",
                        folder.resolve("data")),
                Map.of());
        patiently("a first scrape").until(() -> !query("up == 1").isEmpty());
        return prometheus;
    }

    private void awaitFiring(String... alerts) {
        patiently("these alone fire: " + List.of(alerts)).until(this::firing, List.of(alerts)::equals);
    }

    private List<String> firing() throws IOException, InterruptedException {
        return query("ALERTS{alertstate='firing'}").findValuesAsText("alertname");
    }

    private JsonNode query(String query) throws IOException, InterruptedException {
        return api("query?query=" + URLEncoder.encode(query, UTF_8)).path("result");
    }

    private JsonNode api(String path) throws IOException, InterruptedException {
        HttpResponse<String> answer = HTTP.send(
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/api/v1/" + path))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() == 503) {
            throw new IOException("Prometheus is starting");
        }
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return Json.parse(answer.body()).path("data");
    }

    private static ConditionFactory patiently(String goal) {
        return await(goal)
                .atMost(BeamsProcess.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(500))
                .ignoreExceptionsInstanceOf(IOException.class);
    }
}
