package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.SnanaSimulations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The population likelihood against the plain fit of the same objects in the same run: the distance likelihood in flat ΛCDM. */
class PopulationBenchmark {
    static final String PLAIN = "--cosmology flat-lcdm";

    private static final List<String> COSMOLOGIES = List.of("flat-wcdm", "flat-w0wa");

    /** In one of SNANA's simulations, after the cuts. */
    private static final int SIMULATED = 12_000;

    private static final int ROUNDS = 3;
    private static final int HELD = 100_000;
    private static final int PER_SECOND = 20;

    /** Long enough for a timed refresh to start, and to be swapped in. */
    private static final int PROBES = 120 * PER_SECOND;

    @TempDir
    Path folder;

    private record Round(double plain, double population) {}

    @Test
    void des() throws Exception {
        List<String> table = Cli.words(SharedData.des(), SharedData.DES_SALT_OPTIONS);
        for (String cosmology : COSMOLOGIES) {
            compare("DES, " + cosmology, table, table, SharedData.desPopulationModel(), "--cosmology", cosmology);
        }
    }

    /** -Dnumpyro names a Python that has it. The baseline's time leaves out its start, its compilation and its search for the mode. */
    @Test
    @EnabledIfSystemProperty(named = "numpyro", matches = ".+")
    void againstNumPyro() throws Exception {
        record Both(double numPyro, double fit) {}
        for (String cosmology : COSMOLOGIES) {
            Rounds<Both> rounds = new Rounds<>(
                    1,
                    () -> new Both(
                            Baselines.lastNumber(Needs.output(
                                    System.getProperty("numpyro"),
                                    "-B",
                                    Baselines.FOLDER.resolve("numpyro_population.py"),
                                    SharedData.des(),
                                    cosmology)),
                            BeamsProcess.fitSeconds(
                                    Map.of(),
                                    SharedData.des(),
                                    SharedData.DES_SALT_OPTIONS,
                                    SharedData.desPopulationModel(),
                                    "--cosmology",
                                    cosmology)));
            rounds.print("DES, " + cosmology + ": NumPyro", Both::numPyro, "s");
            rounds.print("DES, " + cosmology + ": against NumPyro", both -> both.numPyro / both.fit, "x faster");
        }
    }

    /** One correction serves both sizes. The larger holds the objects that it is learnt from, which does not change the work. */
    @Test
    @Timeout(value = 8, unit = TimeUnit.HOURS)
    void simulations() throws Exception {
        List<String> options = Cli.words(SnanaSimulations.COLUMNS, SnanaSimulations.CUTS);
        Path correction = Files.writeString(
                folder.resolve("biascor.json"),
                Cli.run("biascor", SnanaSimulations.others(1), options, SnanaSimulations.POPULATION)
                        .requireSuccess()
                        .out());
        for (int count : List.of(1, SnanaSimulations.COUNT)) {
            int objects = Scope.objects(count * SIMULATED);
            List<String> lines = thinned(SnanaSimulations.csv(count), (double) objects / (count * SIMULATED));
            List<String> table = Cli.words(Files.write(folder.resolve("table.csv"), lines), options);
            List<String> shifted = Cli.words(
                    ShiftedTable.write(lines.stream(), 30, 30, ShiftedTable.SALT, folder.resolve("shifted.csv")),
                    options);
            for (String cosmology : COSMOLOGIES) {
                String name = "%,d, %s, ".formatted(objects, cosmology);
                String model = SnanaSimulations.POPULATION + " --cosmology " + cosmology;
                compare(name + "alone", table, table, model);
                compare(name + "biascor", table, table, model, "--biascor", correction);
                compare(name + "band selection", table, table, model, "--band-selection");
                compare(name + "30 systematics", table, shifted, model, "--systematic *");
            }
            if (objects < count * SIMULATED) {
                // The next would be cut down to the same size.
                break;
            }
        }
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
                kafka.serve(Map.of("JAVA_OPTS", "-Xmx1g"), PLAIN, options).awaitRole("writer");
        service.awaitEstimate(
                estimate -> number(estimate, "/n") == held && number(estimate, "/diagnostics/particles") == 2048);
        print(name + ": from the start to an estimate of all", service.process.seconds(), "s");
        double before = service.metric("beams_refresh_seconds_count");
        DescriptiveStatistics latencies = LatencyProbe.measure(kafka, service, held, probes, PER_SECOND);
        String label = "%s: latency over %.0f refreshes, "
                .formatted(name, service.metric("beams_refresh_seconds_count") - before);
        print(label + "median", latencies.getPercentile(50), "ms");
        print(label + "p99", latencies.getPercentile(99), "ms");
        print(label + "longest", latencies.getMax(), "ms");
        service.process.stop();
        return latencies.getPercentile(99);
    }

    private static void compare(String name, List<String> table, Object... population) throws Exception {
        if (!Scope.includes(name)) {
            return;
        }
        Rounds<Round> rounds = new Rounds<>(
                ROUNDS,
                () -> new Round(
                        BeamsProcess.fitSeconds(Map.of(), table, PLAIN),
                        BeamsProcess.fitSeconds(Map.of(), population)));
        rounds.print(name + ": plain fit", Round::plain, "s");
        rounds.print(name + ": population fit", Round::population, "s");
        rounds.print(name + ": against the plain fit", round -> round.population / round.plain, "x");
    }

    /** The header, and about this share of the rows. */
    private static List<String> thinned(List<String> lines, double share) {
        Random random = new Random(1);
        return Stream.concat(lines.stream().limit(1), lines.stream().skip(1).filter(row -> random.nextDouble() < share))
                .toList();
    }
}
