package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.testing.Schemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
    private static final String QUICK = "--cosmology flat-lcdm --contaminant linear --particles 512";

    @TempDir
    Path folder;

    private Path table;

    @BeforeEach
    void simulate() throws IOException {
        table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count 600").out());
    }

    @Test
    void aSeededFitIsTheSameOnAnyNumberOfThreads() {
        String one = Cli.run("fit --json --seed 5 --threads 1", table)
                .requireSuccess()
                .out();

        assertThat(Cli.run("fit --json --seed 5 --threads 2", table).out()).isEqualTo(one);
        assertThat(Cli.run("fit --json --seed 5 --threads 7", table).out()).isEqualTo(one);
        assertThat(Cli.run("fit --json --seed 6 --threads 2", table).out()).isNotEqualTo(one);
    }

    @Test
    void theTableForPeopleCarriesItsCaveats() {
        Cli run = Cli.run("fit", table, QUICK).requireSuccess();

        assertThat(run.out())
                .containsPattern("omega_m +0\\.\\d+ +0\\.\\d+ ")
                .contains("h0 *", "not a measurement of the Hubble constant", "statistical only", "No bias correction");
        assertThat(run.err()).contains("600 rows: 600 used", "Likelihood kernel: vector");
    }

    @Test
    void everyRowIsAccountedFor() throws IOException {
        Files.writeString(table, """
                id,z,mu,muErr,pIa,revision,retracted
                a,0.1,38.3,0.1,1,2,
                a,0.1,39.3,0.1,1,1,
                b,0.001,28,0.1,1,,
                c,0.2,40,0.1,1,1,
                c,,,,,2,true
                d,0.2,40,0.1,9,,
                """);

        assertThat(Cli.run("fit", table, QUICK).status()).isEqualTo(2);
        assertThat(Cli.run("fit --skip-bad-rows", table, QUICK).requireSuccess().err())
                .contains("6 rows: 1 used, 1 cut (redshift: 1), 0 repaired, 2 replaced, 1 retracted, 1 skipped");
    }

    @Test
    void namedAnalysesRunSideBySideAndFitTheSchemas() {
        List<JsonNode> estimates = Cli.run(
                        "fit --json --compare-samples --compared-forms none,quadratic --cut z>0.05",
                        table,
                        QUICK,
                        List.of(
                                "--analysis",
                                "pinned --cosmology flat-wcdm --prior omega_m=gaussian(0.3, 0.01) --prior h0=fixed(70) --max-z 0.4"))
                .estimates();

        assertThat(estimates)
                .extracting(estimate -> estimate.path("analysis").asText())
                .containsExactly("main", "spectro", "cut", "pinned");
        assertThat(estimates.get(0).path("parameters"))
                .isEqualTo(Cli.run("fit --json --cut z>0.05", table, QUICK)
                        .estimate()
                        .path("parameters"));
        assertThat(estimates.get(0).at("/contaminants/forms")).hasSize(3);
        assertThat(estimates.get(1).path("contaminant").asText()).isEqualTo("none");
        assertThat(number(estimates.get(1), "/comparison/areaRatio")).isGreaterThan(2);
        JsonNode pinned = estimates.get(3);
        assertThat(pinned.path("parameters").fieldNames())
                .toIterable()
                .contains("w0", "a1")
                .doesNotContain("h0", "a2");
        assertThat(pinned.path("cut").fieldNames()).toIterable().containsExactly("redshift", "z>0.05");
        assertThat(sd(pinned, "omega_m")).isCloseTo(0.01, within(0.002));
        estimates.forEach(FitCommandTest::assertFitsTheSchemas);
    }

    @Test
    void theMetropolisChainReportsItsConvergence() {
        JsonNode estimate =
                Cli.run("fit --json --sampler metropolis", table, QUICK).estimate();

        assertThat(estimate.at("/diagnostics/converged").asBoolean()).isTrue();
        assertThat(number(estimate, "/diagnostics/spectralTest/omega_m/jStar")).isGreaterThan(20);
        assertFitsTheSchemas(estimate);
    }

    @Test
    void aParameterAgainstItsPriorsEdgeIsFlagged() {
        Cli run = Cli.run("fit --json --prior h0=uniform(50,65)", table, QUICK);

        assertThat(run.estimate().at("/health/atPriorEdge/h0").asText()).isEqualTo("upper");
        assertThat(run.err()).contains("h0 piles up against the upper edge");
    }

    @Test
    void theChainFilesHoldTheEstimatesSamples() throws IOException {
        JsonNode estimate = Cli.run("fit --json --chain", folder.resolve("run"), table, QUICK)
                .estimate();
        List<double[]> rows = Files.readAllLines(folder.resolve("run.txt")).stream()
                .map(line -> Arrays.stream(line.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();

        assertThat(Files.readAllLines(folder.resolve("run.paramnames")))
                .hasSize(7)
                .startsWith("omega_m\t\\Omega_m");
        assertThat(Files.readAllLines(folder.resolve("run.ranges"))).contains("omega_m\t0.0\t1.0", "a0\tN\tN");
        assertThat(rows).allMatch(row -> row.length == 2 + 7);
        assertThat(rows.stream().mapToDouble(row -> row[0] * row[4]).sum()
                        / rows.stream().mapToDouble(row -> row[0]).sum())
                .isCloseTo(mean(estimate, "sigma_ia"), within(1e-9));
    }

    @Test
    void membershipsKeepIdsAsText() throws IOException {
        Files.writeString(
                table,
                Files.readString(table).replace("sim0,", "\"=SUM(1,2)\",").replace("sim1,SIM", "-12,@x"));
        Path memberships = folder.resolve("members.csv");
        Cli.run("fit --memberships", memberships, table, QUICK).requireSuccess();

        List<String> lines = Files.readAllLines(memberships);
        assertThat(lines).hasSize(601).startsWith("id,survey,pIa,posteriorPIa");
        assertThat(lines.get(1)).startsWith("\"'=SUM(1,2)\",SIM,");
        assertThat(lines.get(2)).startsWith("-12,'@x,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --cosmology steady-state           | is not one of [lcdm, flat-lcdm
            --particles 3                      | particles must be from 128
            --threads 0                        | threads must be from 1
            --populations 4                    | populations must be from 1 to 3
            --prior w0=fixed(-1)               | the parameters of main are omega_m
            --prior h0=70                      | is not a prior
            --cut FITPROB                      | is not a condition
            --cut FITPROB>0.1                  | which no object has
            --clip 5                           | applies only to the cut sample
            --alpha NaN                        | alpha must be
            --sample cut --contaminant linear  | fitted as pure Ia
            --analysis Main                    | cannot name an analysis
            --analysis main                    | two analyses are named
            --column colour=c                  | the fields are id, survey
            --distance salt                    | no column for x0
            --bias-table nowhere.csv           | nowhere.csv: no such file
            --memberships no/such/folder.csv   | there is no folder
            --no-such-option                   | Unknown option
            """)
    void badUsageExitsWithTwoAndSaysWhy(String options, String message) {
        Cli run = Cli.run("fit", table, options);

        assertThat(run.err()).contains(message).doesNotContain("\tat ");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void theInputIsNeverOverwritten() {
        assertThat(Cli.run("fit --memberships", table, table).err()).contains("it is being read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "serve", "broker", "replay", "fit", "simulate"})
    void everyCommandHasHelp(String command) {
        assertThat(Cli.run(command, "--help").requireSuccess().out())
                .startsWith("Usage: beams " + command)
                .doesNotContain("${");
    }

    private static void assertFitsTheSchemas(JsonNode printed) {
        Schemas.assertConforms("contaminants", printed.path("contaminants"));
        Schemas.assertConforms("estimate", printed.<ObjectNode>deepCopy().without(List.of("contaminants", "rows")));
    }
}
