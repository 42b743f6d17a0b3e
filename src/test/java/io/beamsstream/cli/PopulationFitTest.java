package io.beamsstream.cli;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PopulationFitTest {
    @TempDir
    Path folder;

    /** More seeds than one are run with -Dseeds. */
    @TestFactory
    Stream<DynamicTest> desAgreesWithAnIndependentImplementation() {
        JsonNode expected = SharedData.expectedPopulation();
        return IntStream.rangeClosed(1, Integer.getInteger("seeds", 1))
                .mapToObj(seed -> dynamicTest("seed " + seed, () -> {
                    JsonNode estimate = Cli.run(
                                    "fit --json --seed " + seed,
                                    SharedData.des(),
                                    expected.path("options").asText())
                            .estimate();
                    assertAgrees(estimate, expected);
                    assertThat(number(estimate, "/rows/repaired")).isEqualTo(11);
                }));
    }

    @Test
    void depthsComeFromTheTableAndThePrintedOptionsRepeatTheFit() throws IOException {
        List<Detection> survey = new ArrayList<>(PopulationMock.draw(300, 1, Map.of()));
        survey.replaceAll(each -> each.object().survey().equals("deep")
                ? Detections.edit(each, json -> json.put("subsurvey", "deep field"))
                : each);
        survey.add(Detections.parse("{'id':'mu','z':0.3,'mu':41,'muErr':0.1,'pIa':1}"));
        Path table = Detections.write(survey, folder.resolve("table.jsonl"));
        String options =
                "fit --likelihood population --contaminant none --particles 128 --prior limit.wide=gaussian(22.5,0.1) --chain "
                        + folder.resolve("chain");

        Cli found = Cli.run(options, table).requireSuccess();

        Matcher printed = Pattern.compile(
                        "To repeat this: --subsurvey='(deep field=24\\.\\d+)' (--subsurvey local=\\S+ --subsurvey wide=\\S+)\n")
                .matcher(found.err());
        assertThat(printed.find()).as(found.err()).isTrue();
        assertThat(found.err()).contains("1 cut (no SALT fit: 1)");
        assertThat(found.out()).contains("\nCosmology\n", "\nSubsurvey deep_field\n", "models the selection");
        assertThat(Files.readString(folder.resolve("chain.paramnames")))
                .contains("limit_deep_field\tm_{\\rm lim}^{(\\rm deep\\_field)}\n");
        assertThat(Cli.run(options, table, "--threads 1", printed.group(2), List.of("--subsurvey", printed.group(1)))
                        .out())
                .isEqualTo(found.out());
    }

    @Test
    void itRunsBesideTheDistanceLikelihoodWhichSaysThatItIsBiased() throws IOException {
        Path table = Detections.write(PopulationMock.draw(600, 1, Map.of()), folder.resolve("table.jsonl"));

        Cli run = Cli.run(
                "fit --json --particles 256 --cosmology flat-lcdm --compared-forms none",
                PopulationMock.OPTIONS,
                table,
                List.of("--analysis", "raw --likelihood distance", "--memberships", folder.resolve("memberships.csv")));

        JsonNode population = run.estimates().get(0);
        assertThat(population.path("likelihood").asText()).isEqualTo("population");
        assertThat(number(population, "/contaminants/forms/0/probability"))
                .as("of no contaminants")
                .isLessThan(1e-9);
        assertThat(number(population, "/contaminants/forms/0/deltaChi2")).isGreaterThan(100);
        assertThat(run.estimates().get(1).has("comparison")).isTrue();
        assertThat(run.err())
                .contains("raw: 600 distances are from raw light-curve fits", "selection biases")
                .doesNotContain("main: 600");
        double expectedIa = Csv.read(folder.resolve("memberships.csv")).stream()
                .mapToDouble(row -> row.number("posteriorPIa"))
                .sum();
        assertThat(expectedIa)
                .isCloseTo(
                        PopulationMock.draw(600, 1, Map.of()).stream()
                                .mapToDouble(each -> each.measurement().valueOf("trueIa"))
                                .sum(),
                        within(15.0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fit TABLE --likelihood population --total-errors          | --total-errors does not apply to the population likelihood, which fits
            fit TABLE --likelihood population --bias-table TABLE      | --bias-table does not apply
            fit TABLE --likelihood population --mass-step 0.05        | fits the step as gamma
            fit TABLE --likelihood population --column muBias=mu      | muBias does not apply
            fit TABLE --likelihood population --distance mu           | reads SALT fits
            fit TABLE --likelihood population                         | no row that passes the cuts has one
            fit TABLE --likelihood population --subsurvey a=0.7       | with the mB from 8 to 35
            fit TABLE --likelihood population --subsurvey 24          | NAME=DEPTH
            fit TABLE --subsurvey a=24                                | --subsurvey applies only to --likelihood population
            serve --likelihood population                             | needs each subsurvey's depth
            """)
    void settingsThatDoNotApplyAreRefusedWithTheReason(String command, String reason) throws IOException {
        Path table = Files.writeString(folder.resolve("mu.csv"), "id,z,mu,muErr,pIa\na,0.3,41,0.1,1\n");

        Cli run = Cli.run(command.replace("TABLE", table.toString()));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
    }
}
