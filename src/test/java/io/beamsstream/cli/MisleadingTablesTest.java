package io.beamsstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that would give a wrong number if they were taken at face value. */
class MisleadingTablesTest {
    private static final String FIT = "fit --json --cosmology flat-lcdm --contaminant none --particles 512";

    @TempDir
    Path folder;

    @Test
    void twoObjectsWithOneIdAreNamed() {
        Cli fit = Cli.run(FIT, Awkward.file("one-id-two-objects.fitres"), "--total-errors")
                .requireSuccess();
        Cli apart = Cli.run(FIT, Awkward.file("one-id-two-objects.fitres"), "--total-errors --column survey=FIELD");

        assertThat(fit.err()).contains("30 rows have the same id", "line 32 replaces line 2", "--column survey=NAME");
        assertThat(apart.estimate().path("n").asInt()).isEqualTo(120);
        assertThat(apart.err()).doesNotContain("replaces");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.69E+17", "2E+17", "1.69e+17", "1.6912345678901234E17"})
    void anIdThatWasRoundedIsRefused(String id) throws IOException {
        Cli.run(FIT, write(Awkward.text("base.csv").replace("T003", id))).requireRefusal("line 5", "rounded");
    }

    @Test
    void covariancesAreKnownUnderZtfsNamesAndInMagnitudes() throws IOException {
        List<String> lines = new ArrayList<>(List.of("name,z,mB,mBERR,x1,x1ERR,c,cERR,cov_c_x1,cov_mB_x1,COV_c_mB"));
        for (String line : Awkward.text("salt.csv").lines().skip(1).toList()) {
            String[] cell = line.split(",", -1);
            double x0 = Double.parseDouble(cell[3]);
            IntFunction<String> inMagnitudes =
                    column -> "" + -2.5 / Math.log(10) / x0 * Double.parseDouble(cell[column]);
            lines.add(String.join(
                    ",",
                    cell[0],
                    cell[2],
                    "" + (10.635 - 2.5 * Math.log10(x0)),
                    inMagnitudes.apply(4).substring(1),
                    cell[5],
                    cell[6],
                    cell[7],
                    cell[8],
                    cell[9],
                    inMagnitudes.apply(10),
                    inMagnitudes.apply(11)));
        }
        JsonNode clean = Cli.run(FIT, Awkward.file("salt.csv")).estimate();
        Cli ztf = Cli.run(FIT, Awkward.file("ztf-dr2-layout.csv"));
        Cli magnitudes = Cli.run(FIT, write(String.join("\n", lines)));

        assertSame(ztf.estimate(), clean, "omega_m", 0.15);
        assertSame(magnitudes.estimate(), clean, "omega_m", 0.15);
        assertThat(ztf.err()).contains("id=ztfname z=redshift zErr=redshift_err", "covCX0=cov_x0_c", "heliocentric");
        assertThat(magnitudes.err())
                .contains("x0=mB x0Err=mBERR", "covCX0=COV_c_mB")
                .doesNotContain("not applied");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ZP", "zero_point", "MAGSYS", "cov_stretch_colour", "bad_flag"})
    void whatMayChangeTheAnswerAndIsNotReadIsNamed(String name) throws IOException {
        String column = Awkward.text("salt.csv").replace("\n", ",1\n").replaceFirst(",1\n", "," + name + "\n");

        for (String table : List.of(column, "# " + name + ": 1\n" + Awkward.text("salt.csv"))) {
            assertThat(Cli.run("inspect", write(table)).requireSuccess().err())
                    .contains("are not applied: '" + name + "'");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"quality_flag", "CUTFLAG_SNANA"})
    void aFlagOfGoodRowsIsNamedOnlyIfItDiffers(String name) throws IOException {
        String same = Awkward.text("salt.csv").replace("\n", ",1\n").replaceFirst(",1\n", "," + name + "\n");

        assertThat(Cli.run("inspect", write(same)).requireSuccess().err()).doesNotContain(name);
        assertThat(Cli.run("inspect", write(same.replaceFirst(",1\n", ",0\n")))
                        .requireSuccess()
                        .err())
                .contains("are not applied: '" + name + "'");
    }

    @Test
    void misleadingErrorsAreWarnedOf() throws IOException {
        Path pantheon = write(Awkward.text("base.csv").replace("mu,muErr", "MU_SH0ES,MU_SH0ES_ERR_DIAG"));
        Path snana = write(
                Awkward.text("base.csv").replace("\n", ",0.001,300\n").replaceFirst(",0.001,300", ",zHDERR,VPECERR"));

        assertThat(Cli.run("inspect", Awkward.file("rounded-cov.csv")).err())
                .contains("COV_c_x0 is zero or missing in 120 of 120");
        assertThat(Cli.run(FIT, Awkward.file("salt.csv"), "--total-errors").err())
                .contains("120 errors are those of light-curve fits alone");
        assertThat(Cli.run("inspect", write(Awkward.text("salt.csv").replace("COV_c_x0", "other")))
                        .err())
                .contains("no column gives covCX0");
        assertThat(Cli.run(FIT, pantheon).requireSuccess().err()).contains("meant for plots", "--covariance");
        assertThat(Cli.run(FIT, snana).err()).contains("--peculiar-velocity 0");
        assertThat(Cli.run(FIT, snana, "--peculiar-velocity 0").requireSuccess().err())
                .doesNotContain("VPECERR");
        assertThat(Cli.run(FIT, Awkward.file("base.csv")).err()).doesNotContain("main: 120", "not applied", "VPECERR");
    }

    @Test
    void des2024sErrorsAreKnownByName() throws IOException {
        Cli fit = Cli.run(FIT, write(Awkward.text("base.csv").replace("muErr", "MUERR_FINAL")));

        assertThat(fit.requireSuccess().err()).contains("muErr=MUERR_FINAL");
    }

    @ParameterizedTest
    @ValueSource(doubles = {-33.16, -5, 7.3})
    void aZeroPointCarriesNoCosmology(double offset) throws IOException {
        List<String> lines = new ArrayList<>(Awkward.text("base.csv").lines().toList());
        for (int row = 1; row < lines.size(); row++) {
            String[] cells = lines.get(row).split(",", -1);
            cells[3] = Double.toString(Double.parseDouble(cells[3]) + offset);
            lines.set(row, String.join(",", cells));
        }
        Cli fit = Cli.run(FIT, write(String.join("\n", lines)));

        assertSame(fit.estimate(), Cli.run(FIT, Awkward.file("base.csv")).estimate(), "omega_m", 0.25);
        assertThat(fit.err()).contains("a zero point of their own");
    }

    @Test
    void aColourNearASentinelIsNamedAndNotUsed() {
        Cli fit = Cli.run(FIT, Awkward.file("near-sentinels.csv"));

        assertThat(fit.err()).contains("impossible colour: '10/T060'");
        assertThat(Json.number(fit.estimate(), "/parameters/h0/mean")).isCloseTo(71.3, within(0.2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"21.7,0.1,1", "46,0.1,1", "60,0.1,0.9", "0,0,0"})
    void oneImpossibleDistanceChangesNothing(String values) throws IOException {
        String fit = "fit --json --cosmology flat-lcdm --particles 512";
        Cli with = Cli.run(fit, write(Awkward.text("base.csv") + "odd,A,0.3," + values + "\n"));

        assertThat(with.estimate().path("parameters"))
                .isEqualTo(Cli.run(fit, Awkward.file("base.csv")).estimate().path("parameters"));
        assertThat(with.estimate().at("/cut/impossible distance").asInt()).isOne();
        assertThat(with.estimate().at("/health/warnings").toString()).contains("'A/odd'");
    }

    @Test
    void aFarObjectWithAnErrorToMatchIsUsed() throws IOException {
        Cli fit = Cli.run(FIT, write(Awkward.text("base.csv") + "vague,A,0.3,50,20,1\n"));

        assertThat(fit.estimate().path("n").asInt()).isEqualTo(121);
    }

    @Test
    void mixedZeroPointsAreWarnedOfInTheEstimate() throws IOException {
        Path table = write("""
                {"id":"a","z":0.1,"mu":38.3,"muErr":0.1}
                {"id":"b","z":0.42,"salt":{"x0":2.7e-5,"x0Err":1e-6,"x1":0,"x1Err":0.3,"c":0,"cErr":0.03}}
                """);

        assertThat(Cli.run(FIT, table, "--distance either")
                        .estimate()
                        .at("/health/warnings")
                        .toString())
                .contains("1 distances are from light-curve fits and 1 are stated as mu");
    }

    @Test
    void thePriorIsNotPassedOffAsAResult() {
        Cli fit =
                Cli.run("fit --particles 512", Awkward.file("header-only.csv")).requireSuccess();

        assertThat(fit.err()).startsWith("No object was used");
        assertThat(fit.out().strip()).startsWith("No object was used");
    }

    @Test
    void pythonsNanIsMissingInTablesAndMessagesAlike() throws Exception {
        List<Detection> messages = new ArrayList<>();
        for (String line : Awkward.text("python-nan.jsonl").lines().toList()) {
            messages.add(DetectionJson.read(line.getBytes(UTF_8), true));
        }
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NEEDED, false, true);

        assertThat(messages.get(1).measurement().hostLogMass()).isNaN();
        try (InputStream table = Files.newInputStream(Awkward.file("python-nan.jsonl"))) {
            assertThat(Table.read("t", table, options, warning -> {}).detections())
                    .isEqualTo(messages);
        }
    }

    @Test
    void refusalsNameTheRightCauseBriefly() throws IOException {
        Cli wide = Cli.run(
                FIT,
                write(IntStream.range(0, 100_000)
                        .mapToObj(column -> "c" + column)
                        .collect(Collectors.joining(",", "", "\n1\n"))));

        Cli.run(FIT, Awkward.file("no-header.txt")).requireRefusal("has no header", "line 3");
        Cli.run(FIT, write("id,z,mu,muErr\n" + "9".repeat(20_000_000)))
                .requireRefusal("a line is longer than the limit");
        wide.requireRefusal("more than 16384 columns");
        assertThat(wide.err()).hasSizeLessThan(500);
    }

    @Test
    void inspectShowsEachFieldsColumnAndWhatIsLeft() {
        assertThat(Cli.run("inspect", Awkward.file("one-id-two-objects.fitres"))
                        .requireSuccess()
                        .out())
                .containsPattern("z +zHD +0.02032\\d* to ")
                .contains("120 usable rows", "only a --cut can read: FIELD");
    }

    private static void assertSame(JsonNode estimate, JsonNode expected, String parameter, double sds) {
        double sd = Json.number(expected, "/parameters/" + parameter + "/sd");
        assertThat(Json.number(estimate, "/parameters/" + parameter + "/mean"))
                .isCloseTo(Json.number(expected, "/parameters/" + parameter + "/mean"), within(sds * sd));
        assertThat(Json.number(estimate, "/parameters/" + parameter + "/sd")).isCloseTo(sd, withinPercentage(12));
    }

    private Path write(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "table", ".csv"), text);
    }
}
