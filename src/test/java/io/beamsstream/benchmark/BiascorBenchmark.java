package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.SnanaSimulations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Learning a bias correction and fitting with one, against plain fits of SNANA's simulations in the same run. */
class BiascorBenchmark {
    private static final int ROUNDS = 3;
    private static final String OPTIONS = SnanaSimulations.CUTS + " --cosmology flat-lcdm ";

    @TempDir
    Path folder;

    private record Round(double plain, double other) {}

    @Test
    void learning() throws Exception {
        Path table = Detections.write(SnanaSimulations.read(1, 2, 3, 4, 5), folder.resolve("all.jsonl"));
        String options = OPTIONS + SnanaSimulations.POPULATION;
        compare(
                "biascor of 60,000 objects",
                new Rounds<>(
                        ROUNDS,
                        () -> new Round(
                                BeamsProcess.fitSeconds(Map.of(), options, table), learn(Map.of(), options, table))));
    }

    /** The same tables many times over. Three in eight of their rows fail the cuts. */
    @Test
    void aMillion() throws Exception {
        List<Path> tables = IntStream.range(0, 17 * SnanaSimulations.COUNT)
                .mapToObj(i -> SharedData.simulation(1 + i % SnanaSimulations.COUNT))
                .flatMap(List::stream)
                .toList();
        print(
                "biascor of a million objects in 1 GiB",
                learn(
                        Map.of("JAVA_OPTS", "-Xmx1g"),
                        SnanaSimulations.COLUMNS,
                        OPTIONS + SnanaSimulations.POPULATION,
                        tables),
                "s");
    }

    /** {@link PopulationBenchmark#simulations} does the same for the population likelihood. */
    @Test
    void fittingDistances() throws Exception {
        Path table = Detections.write(SnanaSimulations.read(1), folder.resolve("first.jsonl"));
        Path correction = Files.writeString(
                folder.resolve("biascor.json"),
                Cli.run("biascor", SnanaSimulations.others(1), SnanaSimulations.COLUMNS, OPTIONS)
                        .requireSuccess()
                        .out());
        compare(
                "corrected fit of distances",
                new Rounds<>(
                        ROUNDS,
                        () -> new Round(
                                BeamsProcess.fitSeconds(Map.of(), OPTIONS, table),
                                BeamsProcess.fitSeconds(Map.of(), OPTIONS, table, "--biascor", correction))));
    }

    private static double learn(Map<String, String> environment, Object... arguments) throws Exception {
        try (BeamsProcess process = new BeamsProcess(environment, "biascor", Cli.words(arguments))) {
            assertThat(process.process().waitFor(20, TimeUnit.MINUTES)).isTrue();
            return process.requireSuccess().seconds();
        }
    }

    private static void compare(String name, Rounds<Round> rounds) {
        rounds.print(name, Round::other, "s");
        rounds.print(name + ", against a plain fit", round -> round.other / round.plain, "x");
    }
}
