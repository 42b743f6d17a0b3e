package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.CorrelatedSurvey;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a dense covariance costs against emcee, and what shifts cost against none. */
class SystematicsBenchmark {
    private static final String POPULATION = PopulationMock.OPTIONS + " --cosmology flat-lcdm";
    private static final int SYSTEMATICS = 30;

    /** Some twenty-five of its autocorrelation times. A longer chain would find that time longer, and so flatter us. */
    private static final int EMCEE_STEPS = 4000;

    @TempDir
    Path folder;

    private record Round(double without, double with) {}

    @Test
    void denseCovariance() throws Exception {
        CorrelatedSurvey survey = new CorrelatedSurvey(folder, 1800);
        Path table = survey.table();
        Path matrix = survey.text("covariance.txt", survey.covariance(true));

        double ours = new Rounds<>(() -> BeamsProcess.fitSeconds(
                        Map.of(), table, "--contaminant none --cosmology flat-w0wa --covariance", matrix))
                .print("1,800 rows in w0-wa: beams fit, whole process", seconds -> seconds, "s");
        String report = Needs.python("emcee", "src/test/resources/emcee-covariance.py", table, matrix, EMCEE_STEPS)
                .strip();
        double emcee = Double.parseDouble(report.substring(report.lastIndexOf(' ')));

        print("emcee, " + report.substring(0, report.lastIndexOf(':')), emcee, "s");
        print("beams fit against emcee", emcee / ours, "x faster");
    }

    @ParameterizedTest
    @ValueSource(ints = {10, SYSTEMATICS})
    void thirtySystematics(int each) throws Exception {
        Path plain = table("plain.csv", 30_000, 0, List.of());
        Path shifted = table("shifted.csv", 30_000, each, List.of("mB", "x1", "c"));

        Rounds<Round> rounds = new Rounds<>(
                3,
                () -> new Round(
                        BeamsProcess.fitSeconds(Map.of(), plain, POPULATION),
                        BeamsProcess.fitSeconds(Map.of(), shifted, POPULATION, "--systematic *")));

        rounds.print("30,000 objects: population fit", Round::without, "s");
        rounds.print("with 30 systematics, " + each + " on each object", round -> round.with / round.without, "x");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--cosmology flat-lcdm", POPULATION})
    void aMillionObjectsWithTenShiftsEachInTheService(String model) throws Exception {
        int count = 1_000_000;
        try (Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            Random random = new Random(1);
            kafka.sendAll(PopulationSurvey.draw(
                            PopulationSpec.of(count, Map.of()), RandomSource.XO_SHI_RO_256_PP.create(1L))
                    .map(detection -> Detections.edit(
                            detection,
                            json -> chosen(10, random).forEach(k -> {
                                ObjectNode shift =
                                        json.withObjectProperty("shifts").putObject("s" + k);
                                List.of("mB", "x1", "c")
                                        .forEach(quantity -> shift.put(
                                                quantity,
                                                shift(
                                                        k,
                                                        quantity,
                                                        detection.measurement().z())));
                            }))));

            RunningService service = kafka.serve(Map.of("JAVA_OPTS", "-Xmx1g"), model, "--systematic *");
            await().atMost(Duration.ofMinutes(45))
                    .pollInterval(Duration.ofSeconds(2))
                    .ignoreExceptions()
                    .failFast(() -> !service.process.process().isAlive())
                    .until(() -> service.json("/api/estimate").path("n").asInt() == count);

            print(model + ": from the start to an estimate of all, in a heap of 1 GiB", service.process.seconds(), "s");
            print("heap in use after a collection", liveMegabytes(service), "MiB");
        }
    }

    @Test
    void aMillionDistancesWithTenShiftsEachInFit() throws Exception {
        List<String> rows = new ArrayList<>(Cli.run("simulate --count 1000000")
                .requireSuccess()
                .out()
                .lines()
                .toList());
        Path table = widened("million.csv", rows, 10, 10, List.of("mu"));

        print(
                "10^6 distances with ten shifts: fit in a heap of 1 GiB",
                BeamsProcess.fitSeconds(Map.of("JAVA_OPTS", "-Xmx1g"), table, "--cosmology flat-lcdm --systematic *"),
                "s");
    }

    private static double liveMegabytes(RunningService service) {
        String histogram = Needs.output(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd"),
                        service.process.process().pid(),
                        "GC.class_histogram")
                .strip();
        return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' '))) / (1 << 20);
    }

    private Path table(String name, int objects, int each, List<String> quantities) throws IOException {
        return widened(
                name,
                Cli.run("simulate --likelihood population --count " + objects)
                        .requireSuccess()
                        .out()
                        .lines()
                        .toList(),
                SYSTEMATICS,
                each,
                quantities);
    }

    /** Each object has its own choice of the systematics, which is the worst case for storing them. */
    private Path widened(String name, List<String> lines, int systematics, int each, List<String> quantities)
            throws IOException {
        List<String> rows = lines.stream().filter(line -> !line.startsWith("#")).toList();
        List<String> header = List.of(rows.get(0).split(",", -1));
        int redshift = Math.max(header.indexOf("z"), header.indexOf("zHD"));
        Random random = new Random(1);
        try (BufferedWriter out = Files.newBufferedWriter(folder.resolve(name))) {
            for (int row = 0; row < rows.size(); row++) {
                double z = row == 0 ? 0 : Double.parseDouble(rows.get(row).split(",", -1)[redshift]);
                List<Integer> own =
                        each == systematics ? IntStream.range(0, each).boxed().toList() : chosen(each, random);
                out.write(rows.get(row));
                for (int k = 0; k < systematics; k++) {
                    for (String quantity : quantities) {
                        out.write(
                                row == 0
                                        ? ",shift.s" + k + "." + quantity
                                        : own.contains(k)
                                                ? ","
                                                        + BigDecimal.valueOf(shift(k, quantity, z))
                                                                .toPlainString()
                                                : ",");
                    }
                }
                out.write('\n');
            }
        }
        return folder.resolve(name);
    }

    private static List<Integer> chosen(int count, Random random) {
        return random.ints(0, SYSTEMATICS).distinct().limit(count).boxed().toList();
    }

    /** Smooth in redshift, of the size of a calibration error, and to five decimals. */
    private static double shift(int systematic, String quantity, double z) {
        double size = quantity.equals("x1") ? 0.02 : quantity.equals("c") ? 0.002 : 0.005;
        return Math.rint(1e5 * size * Math.cos(systematic * (z / 3 + 1) + quantity.charAt(0))) / 1e5;
    }
}
