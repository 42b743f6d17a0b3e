package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.CorrelatedSurvey;
import io.beamsstream.testing.Csv;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CovarianceFitTest {
    private static final String FIT = "fit --json --contaminant none --cosmology flat-lcdm --particles 512";
    private static final Path AWKWARD = Path.of("src/test/resources/awkward");

    private Path folder;
    private CorrelatedSurvey survey;

    @BeforeEach
    void makeSurvey(@TempDir Path temporary) {
        folder = temporary;
        survey = new CorrelatedSurvey(folder, 41);
    }

    /** With one seed, the same likelihood gives the same particles. */
    @Test
    void cutAndSkippedRowsLeaveTheCovarianceOfTheOthers() throws IOException {
        double[][] whole = survey.covariance(true);
        int[] kept = IntStream.range(1, whole.length)
                .filter(i -> Double.parseDouble(survey.rows.get(i + 1).split(",", -1)[1]) > 0.05)
                .toArray();
        Path few = Files.write(
                folder.resolve("few.csv"),
                IntStream.concat(IntStream.of(-1), IntStream.of(kept))
                        .mapToObj(i -> survey.rows.get(i + 1))
                        .toList());
        JsonNode expected = Cli.run(
                        FIT,
                        few,
                        "--covariance",
                        survey.text(
                                "few.txt",
                                MatrixUtils.createRealMatrix(whole)
                                        .getSubMatrix(kept, kept)
                                        .getData()))
                .estimate();
        survey.rows.set(1, "broken");

        for (Path matrix : List.of(survey.text("whole.txt", whole), survey.npz("whole.npz", whole))) {
            assertSame(
                    Cli.run(FIT, survey.table(), "--min-z 0.05 --skip-bad-rows --covariance", matrix)
                            .estimate(),
                    expected);
        }
        assertThat(kept.length).isBetween(25, 39);
    }

    @Test
    void rowsThatShareAnIdAreAllKeptAndNeedNoErrors() throws IOException {
        Path matrix = survey.text("whole.txt", survey.covariance(true));
        JsonNode expected = Cli.run(FIT, survey.table(), "--covariance", matrix).estimate();
        survey.rows.replaceAll(row -> row.replaceFirst("^sn\\d+", "same").replace("muErr", "other"));

        assertSame(Cli.run(FIT, survey.table(), "--covariance", matrix).estimate(), expected);
        assertThat(expected.path("parameters").has("sigma_ia")).isFalse();
    }

    @Test
    void aMatrixIsReadAsPeopleSaveIt() throws IOException {
        Path plain = survey.text("whole.txt", survey.covariance(true));
        JsonNode expected = Cli.run(FIT, survey.table(), "--covariance", plain).estimate();
        String text = Files.readString(plain);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(text.getBytes(UTF_8));
        }

        for (byte[] saved : List.of(
                packed.toByteArray(),
                ("\uFEFF# 3 systematics\r\n" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                text.getBytes(StandardCharsets.UTF_16),
                text.replaceFirst("41\n", "").replace("\n", "D0, ").getBytes(UTF_8),
                text.replaceFirst("41", "4.1e+01").strip().getBytes(UTF_8))) {
            assertSame(
                    Cli.run(FIT, survey.table(), "--covariance", Files.write(folder.resolve("saved"), saved))
                            .estimate(),
                    expected);
        }
    }

    @Test
    void aBadMatrixIsRefusedWithItsCause() throws IOException {
        Path whole = survey.text("whole.txt", survey.covariance(true));
        Path inverse = survey.npz("whole.npz", survey.covariance(true));
        String text = Files.readString(whole);
        double[][] lopsided = survey.covariance(true);
        lopsided[2][5] += 1e-3;
        double[][] impossible = survey.covariance(true);
        impossible[2][5] = 1;
        impossible[5][2] = 1;
        double[][] negative = survey.covariance(false);
        negative[7][7] -= 0.003;

        fit("--covariance", survey.text("a.txt", new double[40][40]))
                .requireRefusal("a.txt: the matrix has 40 rows, but the table has 41");
        fit("--covariance", survey.npz("a.npz", new double[][] {{1}})).requireRefusal("the matrix has 1 rows");
        fit("--covariance", Files.writeString(folder.resolve("b"), text + "1"))
                .requireRefusal("need 1681 entries, and the file has more");
        fit("--covariance", Files.writeString(folder.resolve("c"), "41 0.1 0")).requireRefusal("the file has 2");
        fit("--covariance", Files.writeString(folder.resolve("d"), "41\n0.1\nnan"))
                .requireRefusal("line 3: 'nan' is not a finite number");
        fit("--covariance", Files.write(folder.resolve("e"), Arrays.copyOf(Files.readAllBytes(inverse), 900)))
                .requireRefusal("cut short");
        fit("--covariance", survey.text("f", lopsided)).requireRefusal("not symmetric: row 6, column 3");
        fit("--covariance", survey.text("g", impossible)).requireRefusal("not positive definite: row 6");
        fit("--covariance", survey.text("h", survey.covariance(false)))
                .requireRefusal("not positive definite", "--systematic-covariance");
        fit("--systematic-covariance", survey.text("i", negative)).requireRefusal("not positive definite", "row 8");
        fit("--systematic-covariance", inverse).requireRefusal("give it with --covariance");
        fit("--covariance", whole, "--contaminant linear").requireRefusal("no meaning for a mixture");
        fit("--covariance", whole, "--likelihood population").requireRefusal("population likelihood");
        fit("--covariance", whole, "--systematic-covariance", whole).requireRefusal("cannot go with");
        survey.rows.addAll(Collections.nCopies(10_000, survey.rows.get(1)));
        fit("--covariance", whole).requireRefusal("10041 rows", "at most 10000");
    }

    @Test
    void aMatrixForRowsInAnotherOrderIsWarnedOf() throws IOException {
        double[][] matrix = survey.covariance(true);
        matrix[0][0] = 100;
        matrix[1][1] = 0.01;
        survey.rows.set(1, "wild,0.3,43.5,10,,,,,");
        Path file = survey.text("whole.txt", matrix);
        assertThat(fit("--covariance", file).requireSuccess().err()).doesNotContain("no smooth curve");

        Collections.swap(survey.rows, 1, 2);

        assertThat(fit("--covariance", file).requireSuccess().err())
                .contains("no smooth curve fits these 41 distances");
    }

    @Test
    void apparentMagnitudesAndShortRowsGiveWhatTheirCleanTableGives() {
        JsonNode clean =
                Cli.run(FIT, "--total-errors", AWKWARD.resolve("base.csv")).estimate();
        Cli apparent =
                Cli.run(FIT, "--total-errors --column mu=mb --column muErr=dmb", AWKWARD.resolve("apparent-mags.csv"));

        assertSame(
                Cli.run(FIT, "--total-errors", AWKWARD.resolve("short-rows.txt"))
                        .estimate(),
                clean);
        assertThat(mean(apparent.estimate(), "omega_m")).isCloseTo(0.287, within(0.005));
        assertThat(sd(apparent.estimate(), "omega_m")).isCloseTo(0.026, within(0.003));
        assertThat(apparent.err()).contains("apparent magnitudes");
    }

    @Test
    void anLcparamTableGivesItsFitsOrItsStandardisedMagnitudes() throws IOException {
        String header =
                "#name zcmb zhel dz mb dmb x1 dx1 color dcolor 3rdvar d3rdvar cov_m_s cov_m_c cov_s_c set ra dec biascor";
        List<String> jla = new ArrayList<>(List.of(header));
        for (Csv.Row row : Csv.read(AWKWARD.resolve("salt.csv"))) {
            double perX0 = -2.5 / Math.log(10) / row.number("x0");
            jla.add(String.join(
                    " ",
                    Stream.of(
                                    row.text("CID"),
                                    row.text("zHD"),
                                    row.text("zHD"),
                                    0,
                                    10.635 - 2.5 * Math.log10(row.number("x0")),
                                    -perX0 * row.number("x0ERR"),
                                    row.text("x1"),
                                    row.text("x1ERR"),
                                    row.text("c"),
                                    row.text("cERR"),
                                    10,
                                    0.1,
                                    perX0 * row.number("COV_x1_x0"),
                                    perX0 * row.number("COV_c_x0"),
                                    row.text("COV_x1_c"),
                                    "1 0 0 0")
                            .map(String::valueOf)
                            .toList()));
        }
        List<String> pantheon = new ArrayList<>(List.of(header));
        Csv.read(AWKWARD.resolve("base.csv"))
                .forEach(row -> pantheon.add("%s %2$s %2$s 0.0 %3$s %4$s"
                                .formatted(row.text("id"), row.text("z"), row.number("mu") - 19.36, row.text("muErr"))
                        + " 0".repeat(12)));

        assertSame(
                Cli.run(FIT, Files.write(folder.resolve("jla.txt"), jla)).estimate(),
                Cli.run(FIT, AWKWARD.resolve("salt.csv")).estimate());
        assertSame(
                Cli.run(FIT, Files.write(folder.resolve("pantheon.txt"), pantheon))
                        .estimate(),
                Cli.run(FIT, AWKWARD.resolve("base.csv")).estimate());
        jla.set(3, jla.get(3).replaceFirst(" 0 ", " "));
        Cli.run(FIT, Files.write(folder.resolve("jla.txt"), jla)).requireRefusal("line 4: the row has 18 cells");
    }

    private Cli fit(Object... options) throws IOException {
        return Cli.run(FIT, survey.table(), Cli.words(options));
    }

    private static void assertSame(JsonNode actual, JsonNode expected) {
        assertThat(number(actual, "/n")).isEqualTo(number(expected, "/n"));
        assertThat(mean(actual, "omega_m")).isCloseTo(mean(expected, "omega_m"), within(1e-4));
        assertThat(number(actual, "/logEvidence")).isCloseTo(number(expected, "/logEvidence"), within(1e-3));
    }
}
