package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Timed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The service as real processes, with the broker and the clients on the same cores. Times include the start of the process. */
class ScaleBenchmark {
    private static final int MILLION = 1_000_000;

    /** More objects than come in a second. */
    private static final int NEAR_THE_END = 100_000;

    private static final int PROBES = 5000;
    private static final String HEAP = "-Xmx512m";

    /** In seconds. */
    private record Round(double fit, double tenth, double start, double afresh, double restart) {}

    @Test
    void aMillionAgainstFit(@TempDir Path folder) throws Exception {
        Path table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count", MILLION).out());
        Rounds<Round> rounds = new Rounds<>(() -> round(table));
        rounds.print("100,000 objects through Kafka", Round::tenth, "s");
        rounds.print("1,000,000 objects, in a heap of 512 MiB", Round::afresh, "s");
        rounds.print("Of that, the start of the process", Round::start, "s");
        rounds.print("Against 100,000", each -> each.afresh / each.tenth, "x");
        rounds.print("beams fit on the same 1,000,000", Round::fit, "s");
        rounds.print("Kafka's rate against fit's", each -> each.fit / each.afresh, "x");
        rounds.print("The same, once started", each -> each.fit / (each.afresh - each.start), "x");
        rounds.print("Restart", Round::restart, "s");
        rounds.print("Restart against absorbing afresh", each -> each.afresh / each.restart, "x faster");
    }

    @Test
    void latencyWithAMillionHeld() throws Exception {
        double small;
        try (Deployment kafka = new Deployment()) {
            absorb(kafka, 1000, HEAP).process.stop();
            small = latency(kafka, 1000);
        }
        try (Deployment kafka = new Deployment()) {
            absorb(kafka, MILLION, HEAP).process.awaitLog("Saved a snapshot").stop();
            print("p99 with 1,000,000 held against 1,000", latency(kafka, MILLION) / small, "x");
            kafka.admin.deleteTopics(List.of(kafka.topic("snapshots"))).all().get();
            print(
                    "Restart with no snapshot",
                    kafka.serve(Map.of("JAVA_OPTS", HEAP))
                            .awaitRole("writer")
                            .process
                            .seconds(),
                    "s");
        }
    }

    /** The catalogue keeps extra fields, and this heap has no room for a mock's true redshift and distance. */
    @Test
    void aMillionInHalfTheHeap() throws Exception {
        try (Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            kafka.sendAll(Cli.mockSurvey("--count " + MILLION)
                    .map(detection -> detection.with(it -> it.with(it.extras().keepOnly(Set.of("trueIa"))))));
            RunningService service = awaitAll(kafka.serve(Map.of("JAVA_OPTS", "-Xmx256m")), MILLION);
            print("1,000,000 objects through Kafka, in a heap of 256 MiB", service.process.seconds(), "s");
            describeAndRestart(kafka, service, MILLION, "-Xmx256m");
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "tenMillion", matches = ".*")
    void tenMillion() throws Exception {
        try (Deployment kafka = new Deployment()) {
            RunningService service = absorb(kafka, 10 * MILLION, "-Xmx4g");
            print("10,000,000 objects through Kafka, in a heap of 4 GiB", service.process.seconds(), "s");
            describeAndRestart(kafka, service, 10 * MILLION, "-Xmx4g");
        }
    }

    @AfterEach
    void deleteTopics() throws Exception {
        try (Deployment kafka = new Deployment()) {
            kafka.deleteEveryTopic();
        }
    }

    private Round round(Path table) throws Exception {
        Timed fit = BeamsProcess.fit(Map.of(), table);
        double tenth;
        try (Deployment kafka = new Deployment()) {
            tenth = absorb(kafka, MILLION / 10, HEAP).process.seconds();
        }
        try (Deployment kafka = new Deployment()) {
            RunningService service = startOnBacklog(kafka, MILLION, HEAP);
            double start = service.process.awaitLog("Taking over as the writer").seconds();
            double afresh = awaitAll(service, MILLION).process.seconds();
            assertAgrees(service.json("/api/estimate"), fit.estimate());
            return new Round(fit.seconds(), tenth, start, afresh, describeAndRestart(kafka, service, MILLION, HEAP));
        } finally {
            deleteTopics();
        }
    }

    private static RunningService absorb(Deployment kafka, int objects, String heap) throws Exception {
        return awaitAll(startOnBacklog(kafka, objects, heap), objects);
    }

    private static RunningService startOnBacklog(Deployment kafka, int objects, String heap) throws Exception {
        kafka.createTopic("detections", 1, Map.of());
        kafka.sendAll(Cli.mockSurvey("--count " + objects));
        return kafka.serve(Map.of("JAVA_OPTS", heap));
    }

    /** It looks seldom until the end is near, because looking takes processor time from the service. */
    private static RunningService awaitAll(RunningService service, int objects) throws InterruptedException {
        for (long seen = 0; seen < objects - NEAR_THE_END; ) {
            Thread.sleep(1000);
            seen = RunningService.messagesIn(service.awaitMessages(seen + 1));
        }
        service.awaitMessages(objects);
        return service;
    }

    /** Returns the time until a new process is the writer. */
    private static double describeAndRestart(Deployment kafka, RunningService service, int objects, String heap)
            throws Exception {
        JsonNode estimate = service.json("/api/estimate");
        Map<String, Double> truth = Cli.mock("").truth(false);
        double worst = estimate.path("parameters")
                .propertyStream()
                .mapToDouble(parameter -> Math.abs(pull(estimate, parameter.getKey(), truth.get(parameter.getKey()))))
                .max()
                .orElseThrow();
        print("Live heap", service.process.liveMegabytes(), "MiB");
        print("The parameter furthest from its truth", worst, "sd");
        assertThat(number(estimate, "/n")).isEqualTo(objects);
        assertThat(number(estimate, "/diagnostics/particles")).isEqualTo(2048);
        assertThat(worst).isLessThan(4);
        service.process.awaitLog("Saved a snapshot").stop();

        RunningService again = kafka.serve(Map.of("JAVA_OPTS", heap)).awaitRole("writer");
        double seconds = again.process.seconds();
        print("Restart", seconds, "s");
        assertThat(again.process.log()).contains("without refitting");
        again.process.stop();
        return seconds;
    }

    /** Refreshes come six times as often as by default, so that some are included. */
    private static double latency(Deployment kafka, int held) throws Exception {
        List<String> probes = Detections.simulate("--seed 2 --count " + PROBES).stream()
                .map(detection -> Detections.edit(detection, json -> json.put("survey", "probe")))
                .map(detection -> new String(DetectionJson.write(detection), UTF_8))
                .toList();
        RunningService service =
                kafka.serve(Map.of("JAVA_OPTS", HEAP), "--refresh-interval 10").awaitRole("writer");
        DescriptiveStatistics latencies = LatencyProbe.measure(kafka, service, held, probes, 100);
        String label = "Latency with %,d held, over %.0f refreshes: "
                .formatted(held, service.metric("beams_refresh_seconds_count"));
        print(label + "median", latencies.getPercentile(50), "ms");
        print(label + "p99", latencies.getPercentile(99), "ms");
        print(label + "longest", latencies.getMax(), "ms");
        service.process.stop();
        return latencies.getPercentile(99);
    }
}
