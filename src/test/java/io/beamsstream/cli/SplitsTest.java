package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.CorrelatedSurvey;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitsTest {
    private static final String FIT =
            "fit --json --cosmology flat-lcdm --contaminant none --total-errors --particles 512";
    private static final Path NESTED = Awkward.file("nested.csv");

    @TempDir
    Path folder;

    @Test
    void aSubsetItsComplementAndTheirSplitHaveOneTension() {
        List<JsonNode> estimates = Cli.run(
                        FIT,
                        NESTED,
                        "--split odd=grp=1 --split-by grp",
                        List.of("--analysis", "most --cut grp<0.5", "--analysis", "few --cut grp = 1"))
                .estimates();

        assertThat(estimates.subList(1, 3))
                .allSatisfy(estimate -> assertThat(Json.number(estimate, "/comparison/shiftSigmas"))
                        .isCloseTo(5.7, within(0.1)));
        JsonNode splits = estimates.get(0).path("splits");
        assertThat(splits.path("tests"))
                .hasSize(3)
                .allSatisfy(test -> assertThat(Math.sqrt(Json.number(test, "/tension/chi2")))
                        .isCloseTo(5.7, within(0.1)));
        assertThat(splits.path("tried").asInt()).isEqualTo(1);
        assertThat(Json.pull(estimates.get(2), "h0", Json.mean(splits.at("/tests/0/sides/0"), "h0")))
                .isCloseTo(0, within(0.3));
        assertThat(Json.sd(splits.at("/tests/0/sides/0"), "h0"))
                .isCloseTo(Json.sd(estimates.get(2), "h0"), withinPercentage(20));
        assertThat(estimates.get(0).at("/health/warnings").toString()).contains("the split 'odd' disagree");
        Schemas.assertConforms("estimate", ((ObjectNode) estimates.get(0)).without(List.of("rows", "contaminants")));
    }

    @Test
    void aSideFollowsTheThinRidgeOfTheCmb() throws IOException {
        Path table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count 1500").out());
        String fit = "fit --json --cosmology flat-wcdm --cmb";

        JsonNode scanty =
                Cli.run(fit, table, "--particles 256 --split near=z<0.3").estimate();
        JsonNode side = scanty.at("/splits/tests/0/sides/0");

        JsonNode alone = Cli.run(fit, table, "--max-z 0.3").estimate();
        assertThat(Json.pull(alone, "omega_m", Json.mean(side, "omega_m"))).isCloseTo(0, within(0.3));
        assertThat(Json.sd(side, "omega_m")).isCloseTo(Json.sd(alone, "omega_m"), withinPercentage(20));
        assertThat(scanty.at("/health/warnings").toString()).contains("thin ridge", "--particles 1024");
        assertThat(alone.at("/health/warnings").toString()).doesNotContain("thin ridge");
    }

    @Test
    void disjointSamplesAddTheirCovariancesAndThePValueAllowsForEachSplit() {
        List<JsonNode> estimates = Cli.run(
                        FIT,
                        NESTED,
                        "--max-z 0.4",
                        List.of(
                                "--analysis",
                                "far --min-z 0.4 --max-z 3",
                                "--analysis",
                                "all --max-z 3 --split far=z>0.4 --split even=id<500"))
                .estimates();

        JsonNode tension = estimates.get(2).at("/splits/tests/0/tension");
        assertThat(estimates.get(1).at("/comparison/samples").asText()).isEqualTo("disjoint");
        assertThat(Json.number(estimates.get(1), "/comparison/shiftSigmas"))
                .isCloseTo(Math.sqrt(Json.number(tension, "/chi2")), within(0.35));
        assertThat(Json.number(tension, "/pValueAmongTried"))
                .isCloseTo(1 - Math.pow(1 - Json.number(tension, "/pValue"), 2), within(1e-9));
    }

    @Test
    void aSideWithTooFewObjectsGivesNoTension() {
        JsonNode splits = Cli.run(FIT, NESTED, "--split few=id<5 --split none=z>2")
                .estimate()
                .path("splits");

        assertThat(splits.path("tests")).allSatisfy(test -> {
            assertThat(test.has("tension")).isFalse();
            assertThat(test.path("note").asText()).contains("fewer than 10");
        });
        assertThat(splits.has("pValue")).isFalse();
    }

    @Test
    void aCovarianceGivesTheTensionsAndInfluencesThatItsShiftsGive() throws IOException {
        CorrelatedSurvey survey = new CorrelatedSurvey(folder, 300);
        String fit = "fit --json --cosmology flat-lcdm --contaminant none --split near=z<0.1 --results";

        JsonNode shifted = Cli.run(fit, folder.resolve("shifted.csv"), survey.table(), "--total-errors --systematic *")
                .estimate();
        JsonNode correlated = Cli.run(
                        fit,
                        folder.resolve("correlated.csv"),
                        survey.table(),
                        "--covariance",
                        survey.text("cov.txt", survey.covariance(true)))
                .estimate();

        // The shifts are shared by both sides, and the covariance takes one side given the other.
        assertThat(Json.number(correlated, "/splits/tests/0/tension/sigmas"))
                .isCloseTo(Json.number(shifted, "/splits/tests/0/tension/sigmas"), within(0.6));
        double[][] influences = Stream.of("shifted.csv", "correlated.csv")
                .map(file -> Csv.read(folder.resolve(file)).stream()
                        .mapToDouble(row -> row.number("influence.omega_m"))
                        .toArray())
                .toArray(double[][]::new);
        assertThat(MathArrays.distance(influences[0], influences[1]))
                .isLessThan(0.2 * MathArrays.safeNorm(influences[0]));
    }

    @Test
    void supernovaeThatDisagreeWithAProbeAreWarnedOf() throws IOException {
        Path table = Files.writeString(
                folder.resolve("mock.csv"),
                Cli.run("simulate --count 3000 --z-mean 0.5 --omega-m 0.45").out());
        String fit = "fit --json --cosmology flat-lcdm --particles 512";

        JsonNode alone = Cli.run(fit, table).estimate();
        JsonNode cmb = Cli.run(fit, table, "--cmb --max-z 0.0101").estimate();
        Cli joint = Cli.run(fit, table, "--cmb");

        double expected = (Json.mean(alone, "omega_m") - Json.mean(cmb, "omega_m"))
                / Math.hypot(Json.sd(alone, "omega_m"), Json.sd(cmb, "omega_m"));
        assertThat(Json.number(joint.estimate(), "/probeTension/sigmas")).isCloseTo(expected, withinPercentage(15));
        assertThat(joint.err()).contains("the other probes disagree");
    }

    @Test
    void eachAnalysisMayHaveItsOwnClassifier() throws IOException {
        List<String> lines = Cli.run("simulate --count 500").out().lines().toList();
        int column = List.of(lines.get(0).split(",", -1)).indexOf("pIa");
        Path table = Files.write(
                folder.resolve("two.csv"),
                lines.stream()
                        .map(line -> line + ","
                                + (line.equals(lines.get(0)) ? "PROB_A,PROB_B" : line.split(",", -1)[column] + ",0.5"))
                        .toList());

        List<JsonNode> estimates = Cli.run(
                        "fit --json --cosmology flat-lcdm --particles 512",
                        table,
                        List.of("--analysis", "a --probability-column PROB_A", "--analysis", "b --column pIa=PROB_B"))
                .estimates();

        assertThat(Json.number(estimates.get(1), "/logEvidence"))
                .isCloseTo(Json.number(estimates.get(0), "/logEvidence"), within(1.5));
        assertThat(Json.number(estimates.get(2), "/logEvidence"))
                .isLessThan(Json.number(estimates.get(0), "/logEvidence") - 10);
    }

    @Test
    void aFieldThatNoObjectHasIsRefused() {
        for (String option : List.of("--cut gpr!=1", "--split a=gpr>0", "--split-by gpr", "--probability-column gpr")) {
            Cli.run(FIT, NESTED, option).requireRefusal("'gpr'", "nearest names are", "'grp'");
        }
        Cli.run(FIT, NESTED, "--split grp>0").requireRefusal("write a name, = and a condition");
    }

    @Test
    void aFieldOfDesIsLeftOutByName() {
        SharedData.with(DataSet.DES);

        assertThat(Cli.run("fit des --json --cosmology flat-lcdm --particles 128 --cut FIELD!=C3 --cut IDSURVEY<100")
                        .estimate()
                        .path("cut")
                        .toString())
                .isEqualTo("{\"FIELD!=C3\":249,\"IDSURVEY<100.0\":117}");
    }
}
