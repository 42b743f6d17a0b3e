package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables and matrices as their makers wrote them, and damaged ones. */
class TablesAsPublishedTest {
    private static final String FIT = "fit --json --cosmology flat-lcdm --contaminant none";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "cov-inverse/hd.txt --covariance cov-inverse/covtot_000.npz, 0.303, 0.062",
        "cov-inverse/hd.txt --covariance cov-inverse/covtot_000.txt.gz, 0.303, 0.062",
        "cov-inverse/hd.txt --covariance cov-inverse/covtot_inv_000.npz, 0.303, 0.062",
        "cov-inverse/hd.txt --covariance cov-inverse/covtot_inv_000.txt.gz, 0.303, 0.062",
        "cov-inverse/hd.txt --systematic-covariance cov-inverse/covsys_000.npz, 0.303, 0.062",
        "cov-indefinite/hd.txt --systematic-covariance cov-indefinite/covsys_rounded.txt.gz, 0.303, 0.062",
        "zhel-zero/zhel0.txt --total-errors, 0.300, 0.027",
        "zhel-zero/zhel_stale.csv --total-errors, 0.300, 0.027",
        "m0dif/bins.M0DIF, 0.394, 0.014",
        "vizier/vizier.tsv --column id=SN --total-errors, 0.300, 0.027"
    })
    void aSampleGivesItsRightCosmology(String arguments, double mean, double sd) {
        Cli run = Cli.run(FIT, Awkward.words(arguments));

        assertThat(Json.mean(run.estimate(), "omega_m")).isCloseTo(mean, within(0.15 * sd));
        assertThat(Json.sd(run.estimate(), "omega_m")).isCloseTo(sd, withinPercentage(10));
        assertThat(run.err()).doesNotContain("chi2");
        assertThat(run.err().contains("zHel is further from z")).isEqualTo(arguments.startsWith("zhel"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "damaged/two_cut.csv.gz | damaged or cut short",
                "damaged/two_flip.csv.gz | damaged or cut short",
                "damaged/bin_cut.vot | ends within row 61",
                "damaged/bin_len.vot | ends within row 1",
                "damaged/badcell.vot | not a finite number",
                "damaged/crc_flip.parquet | fails its checksum",
                "damaged/bomb.parquet | too large to unpack",
                "parquet/brotli.parquet | compressed with BROTLI",
                "cov-html/hd.txt --covariance cov-html/cov_html.txt | <!DOCTYPE",
                "cov-inverse/hd.txt --covariance cov-inverse/covsys_000.npz | give it with --systematic-covariance",
                "join/main.csv --join join/numbered.fitres | such as '700' of survey '15'. Its own are such as 'n0'"
            })
    void aRefusalNamesItsCause(String arguments, String cause) {
        Cli.run(FIT, Awkward.words(arguments)).requireRefusal(cause);
    }

    @ParameterizedTest
    @CsvSource({"0.01, too small", "100, too large"})
    void anAbsurdChiSquaredIsWarnedOf(double scale, String verdict) throws IOException {
        List<Csv.Row> rows = Csv.read(Awkward.file("join/main.csv"));
        Path table = write(
                "scaled.csv",
                "id,z,mu,muErr",
                rows,
                row -> Stream.of(row.text("CID"), row.text("zHD"), row.text("MU"), scale * row.number("MUERR")));

        assertThat(Cli.run(FIT, "--total-errors --peculiar-velocity 0", table)
                        .requireSuccess()
                        .err())
                .contains("chi2 is", verdict);
    }

    @Test
    void parquetKeepsItsBlanksAndEveryDigitOfItsIds() throws Exception {
        assertThat(detections("parquet/blank.parquet")).isEqualTo(detections("parquet/blank.csv"));
        for (String file : List.of("parquet/u32.parquet", "parquet/u64.parquet")) {
            assertThat(detections(file))
                    .hasSize(120)
                    .allSatisfy(json -> assertThat(json.path("id").asText()).matches("\\d{10,20}"));
        }
    }

    @Test
    void tablesJoinWhateverTheSpellingOfTheirKeys() {
        assertThat(Cli.run("fit --json --particles 128", Awkward.words("join/named.csv --join join/numbered.fitres"))
                        .requireSuccess()
                        .err())
                .contains("20 used", "PROB_SNN");
        assertThat(Cli.run(FIT, "--systematic cal", Awkward.words("join/main.csv --join join/shift_float.csv"))
                        .estimate()
                        .at("/health/systematics")
                        .toString())
                .contains("40");
    }

    @Test
    void eachRowTakesTheClassifierThatItHas() throws IOException {
        Path table = Awkward.file("two-classifiers/twoprob.fitres");
        Path memberships = folder.resolve("memberships.csv");

        Cli.run("fit", table).requireRefusal("--column pIa=NAME,NAME");
        Cli.run("fit --particles 128 --column pIa=PROB_SNN_SDSS,PROB_SNN_PS1", table, "--memberships", memberships)
                .requireSuccess();

        assertThat(Csv.read(memberships))
                .map(row -> row.number("pIa"))
                .hasSize(40)
                .startsWith(0.843, 0.578, 0.693);
    }

    @Test
    void severalTablesWithDifferentColumnsAreOneSample() throws IOException {
        Path whole = Awkward.file("join/main.csv");
        List<Csv.Row> rows = Csv.read(whole);
        Path first = write(
                "first.csv",
                "CID,IDSURVEY,zHD,MU,MUERR",
                rows.subList(0, 15),
                row -> Stream.of("CID", "IDSURVEY", "zHD", "MU", "MUERR").map(row::text));
        Path second = write(
                "second.csv",
                "muErr,mu,z,survey,id,other",
                rows.subList(15, 40),
                row -> Stream.of("MUERR", "MU", "zHD", "IDSURVEY", "CID", "CID").map(row::text));

        assertThat(Cli.run(FIT, first, second).estimate().path("parameters"))
                .isEqualTo(Cli.run(FIT, whole).estimate().path("parameters"));
    }

    @Test
    void jlasTableIsFittedWithItsNegativeRedshiftErrors() throws IOException {
        Path table = write(
                "jla.txt",
                "#name,zcmb,zhel,dz,mb,dmb,x1,dx1,color,dcolor,3rdvar,d3rdvar,cov_m_s,cov_m_c,cov_s_c,set",
                Csv.read(Awkward.file("join/main.csv")),
                row -> Stream.of(
                        row.text("CID"),
                        row.text("zHD"),
                        row.text("zHD"),
                        -1e-5,
                        row.number("MU") - 19.05,
                        0.1,
                        0.1,
                        0.2,
                        0.01,
                        0.03,
                        10,
                        0.1,
                        0.001,
                        0.0005,
                        -0.0001,
                        1));

        assertThat(Json.number(Cli.run(FIT, table).estimate(), "/n")).isEqualTo(40);
    }

    @Test
    void covariancesAndErrorsUnderOtherNamesAreReadOrNamed() throws IOException {
        Path table = write(
                "sdss.csv",
                "CID,z,x0,x0_err,x1,x1_err,color,COLOR_ERR,C01,C02,C12",
                Csv.read(Awkward.file("join/main.csv")),
                row -> Stream.of(
                        row.text("CID"),
                        row.text("zHD"),
                        Math.pow(10, 12 - 0.4 * row.number("MU")),
                        Math.pow(10, 10.5 - 0.4 * row.number("MU")),
                        0.1,
                        0.2,
                        0.01,
                        0.03,
                        1e-9,
                        1e-10,
                        1e-4));

        assertThat(Cli.run(FIT, "--particles 128", table).requireSuccess().err())
                .contains("COLOR_ERR", "C01", "C02", "C12");
    }

    @Test
    void aMixOfTheTwoConventionsOfX0IsMendedOrWarnedOf() throws IOException {
        List<String> columns = List.of("CID", "IDSURVEY", "zHD", "x0", "x0ERR", "x1", "x1ERR", "c", "cERR", "mB");
        List<Csv.Row> des = Csv.read(SharedData.des());
        Function<Csv.Row, Stream<?>> mixed = row -> columns.stream()
                .map(name -> name.startsWith("x0") && !row.text("IDSURVEY").equals("10")
                        ? row.number(name) / Math.pow(10, 0.4 * 0.27)
                        : row.text(name));
        String header = String.join(",", columns);
        Cli clean = Cli.run(
                FIT, write("clean.csv", header, des, row -> columns.stream().map(row::text)));
        double right = Json.mean(clean.estimate(), "omega_m");
        Path bare = write("bare.csv", header.replace("mB", "other"), des, mixed);

        assertThat(clean.err()).doesNotContain("--x0-convention");
        assertThat(Json.pull(
                        Cli.run(FIT, write("checked.csv", header, des, mixed)).estimate(), "omega_m", right))
                .isCloseTo(0, within(0.2));
        assertThat(Json.pull(
                        Cli.run(FIT, bare, "--x0-convention 5,63,64,65,66,150=sncosmo")
                                .estimate(),
                        "omega_m",
                        right))
                .isCloseTo(0, within(0.2));
        assertThat(Cli.run(FIT, bare).requireSuccess().err()).contains("are a step of over", "--x0-convention");
    }

    @Test
    void aHostMassOfZeroIsUnknown() throws IOException {
        List<Csv.Row> des = Csv.read(SharedData.des()).subList(0, 300);
        List<String> columns = List.of("CID", "zHD", "x0", "x0ERR", "x1", "x1ERR", "c", "cERR", "HOST_LOGMASS");
        List<JsonNode> results = new ArrayList<>();
        for (String unknown : List.of("0", "")) {
            Path table = write(
                    "hosts.csv",
                    String.join(",", columns),
                    des,
                    row -> columns.stream()
                            .map(name ->
                                    name.equals("HOST_LOGMASS") && row.number("x1") > 0 ? unknown : row.text(name)));
            results.add(Cli.run(FIT, "--particles 128 --mass-step 0.1", table)
                    .estimate()
                    .path("parameters"));
        }

        assertThat(results.get(0)).isEqualTo(results.get(1));
    }

    @ParameterizedTest
    @EnumSource(names = {"DES", "DES_SALT", "DES_HD_STAT", "UNION3", "AMALGAME_SDSS"})
    void ourDataSetsAreReadQuietly(DataSet set) {
        SharedData.with(set);

        assertThat(Cli.run("fit --cosmology flat-lcdm --particles 128", set)
                        .requireSuccess()
                        .err())
                .doesNotContain("warning: " + SharedData.with());
    }

    @Test
    void amalgameIsFittedWithItsSystematics() {
        SharedData.with(DataSet.AMALGAME_SDSS);

        JsonNode estimate = Cli.run(FIT, "amalgame-sdss").estimate();

        assertThat(Json.mean(estimate, "omega_m")).isCloseTo(0.309, within(0.015));
        assertThat(Json.sd(estimate, "omega_m")).isCloseTo(0.110, within(0.01));
    }

    private static List<JsonNode> detections(String sample) throws IOException, TableException {
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NOT_NEEDED, false, true);
        try (InputStream input = Files.newInputStream(Awkward.file(sample))) {
            return Table.read(sample, input, options, warning -> {}).detections().stream()
                    .map(DetectionJson::write)
                    .map(Json::parse)
                    .toList();
        }
    }

    private Path write(String name, String header, List<Csv.Row> rows, Function<Csv.Row, Stream<?>> cells)
            throws IOException {
        return Files.write(
                folder.resolve(name),
                Stream.concat(
                                Stream.of(header),
                                rows.stream()
                                        .map(row -> cells.apply(row)
                                                .map(String::valueOf)
                                                .collect(Collectors.joining(","))))
                        .toList());
    }
}
