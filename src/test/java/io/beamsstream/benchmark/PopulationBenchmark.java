package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The population likelihood against the distance likelihood, on the same objects in the same run. */
class PopulationBenchmark {
    private static final String MODEL = "--cosmology flat-lcdm";
    private static final int ROUNDS = 3;
    private static final int HELD = 100_000;
    private static final int PER_SECOND = 20;

    /** Long enough for a timed refresh to start, and to be swapped in. */
    private static final int PROBES = 120 * PER_SECOND;

    @TempDir
    Path folder;

    private record Round(double distance, double population) {}

    @Test
    void des() throws Exception {
        String population = SharedData.expectedPopulation().path("options").asText();
        String distance = String.join(" ", SharedData.DES_TABLE_OPTIONS) + " --distance salt " + MODEL;
        compare(
                "DES",
                new Rounds<>(
                        ROUNDS,
                        () -> new Round(seconds(SharedData.des(), distance), seconds(SharedData.des(), population))));
    }

    @Test
    void largeSurveys() throws Exception {
        String population = PopulationMock.OPTIONS + " " + MODEL;
        Path table = table(30_000);
        double some = compare(
                "30,000 objects",
                new Rounds<>(ROUNDS, () -> new Round(seconds(table, MODEL), seconds(table, population))));
        double many = seconds(table(300_000), population);
        print("300,000 objects: population fit", many, "s");
        print("300,000 objects against 30,000", many / some, "x");
    }

    @Test
    void latency() throws Exception {
        try (Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            kafka.sendAll(PopulationMock.draw(HELD, 1, Map.of()).stream());
            double distance = latency(kafka, "distance", "", 0);
            print(
                    "p99 of the population likelihood against distance",
                    latency(kafka, "population", PopulationMock.OPTIONS, 1) / distance,
                    "x");
        }
    }

    private static double latency(Deployment kafka, String name, String options, int round) throws Exception {
        int held = HELD + round * PROBES;
        List<String> probes = PopulationMock.draw(PROBES, round + 2, Map.of()).stream()
                .map(detection -> Detections.edit(
                        detection,
                        json -> json.put("id", round + "-" + detection.object().id())))
                .map(detection -> new String(DetectionJson.write(detection), UTF_8))
                .toList();
        RunningService service =
                kafka.serve(Map.of("JAVA_OPTS", "-Xmx1g"), MODEL, options).awaitRole("writer");
        service.awaitEstimate(
                estimate -> number(estimate, "/n") == held && number(estimate, "/diagnostics/particles") == 2048);
        print(name + ": from the start to an estimate of all", service.process.seconds(), "s");
        double before = service.metric("beams_refresh_seconds_count");
        DescriptiveStatistics latencies = LatencyProbe.measure(kafka, held, probes, PER_SECOND);
        String label = "%s: latency over %.0f refreshes, "
                .formatted(name, service.metric("beams_refresh_seconds_count") - before);
        print(label + "median", latencies.getPercentile(50), "ms");
        print(label + "p99", latencies.getPercentile(99), "ms");
        print(label + "longest", latencies.getMax(), "ms");
        service.process.stop();
        return latencies.getPercentile(99);
    }

    private static double compare(String name, Rounds<Round> rounds) {
        rounds.print(name + ": distance fit", Round::distance, "s");
        rounds.print(name + ": population against distance", round -> round.population / round.distance, "x");
        return rounds.print(name + ": population fit", Round::population, "s");
    }

    private Path table(int objects) throws IOException {
        return Files.writeString(
                folder.resolve(objects + ".csv"),
                Cli.run("simulate --likelihood population --count " + objects)
                        .requireSuccess()
                        .out());
    }

    private static double seconds(Path table, String options) throws Exception {
        return BeamsProcess.fitSeconds(Map.of(), options, table);
    }
}
