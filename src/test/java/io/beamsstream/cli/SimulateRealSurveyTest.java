package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateRealSurveyTest {
    /** What simulate reads of an estimate, for two subsurveys that are not the standard ones. */
    private static final String ESTIMATE = """
            {"likelihood": "population", "contaminant": "linear", "priors": {"w0": "fixed(-0.9)"},
             "parameters": {%s},
             "health": {
               "calibration": [{"pMin": 0.4, "pMax": 0.5, "n": 300, "stated": 0.48}],
               "subsurveys": [
                 {"name": "far, \\"A\\"", "n": 300, "depth": 22.0,
                  "bins": [{"zMin": 0.2, "zMax": 0.3, "n": 200}, {"zMin": 0.3, "zMax": 0.4, "n": 100}]},
                 {"name": "15", "n": 100, "bins": [{"zMin": 0.025, "zMax": 0.05, "n": 100}]},
                 {"name": "few", "n": 3, "bins": []}]}}
            """.formatted(Stream.of("""
                            omega_m=0.35 h0=65 sigma_ia=0.05 alpha=0.14 beta=2 beta_dust=3 tau=0.05 c_mean=-0.05 c_sd=0.04
                            x1_slope=0 x1_sd=0.1 x1_mean.15=1 x1_mean.far___A_=-1 limit.far___A_=30 A=1 a0=1 a1=0
                            sigma_non_ia=0.05 share_2=0.5 a0_2=-1 sigma_non_ia_2=0.05 nuisance.calibration=0.3
                            """.strip().split("\\s", -1))
            .map(pair -> pair.replaceAll("(.*)=(.*)", "\"$1\": {\"mean\": $2, \"median\": $2}"))
            .collect(Collectors.joining(", ")));

    @TempDir
    Path folder;

    @Test
    void anEstimateGivesTheUniverseThePopulationsAndTheRedshifts() throws IOException {
        Cli run = simulate("new", "--count 400 --population", file("estimate.json", ESTIMATE))
                .requireSuccess();
        List<Csv.Row> objects = rows("new/objects.csv");
        List<Csv.Row> near = where(objects, row -> row.text("subsurvey").equals("15"));
        List<Csv.Row> far = where(objects, row -> row.text("subsurvey").equals("far, \"A\""));
        DistanceCurve distances = new Cosmology(0.35, 0.65, -0.9, 0, 65).distances();

        assertThat(run.err()).contains("'few' is left out", "standard survey");
        assertThat(run.out()).contains("--subsurvey 15=complete");
        assertThat(near).hasSizeBetween(65, 125).allSatisfy(row -> {
            assertThat(row.text("confirmed")).isEqualTo("Ia");
            assertThat(row.number("z")).isBetween(0.025, 0.05);
            assertThat(row.number("trueX1")).isCloseTo(1, within(0.5));
            assertThat(row.number("trueMu"))
                    .isCloseTo(distances.modulus(row.number("trueZ"), row.number("trueZ")), within(2e-4));
        });
        assertThat(far).hasSize(400 - near.size()).allMatch(row -> row.number("z") >= 0.2 && row.number("z") <= 0.4);
        assertThat(mean(far, row -> row.number("pIa"))).isCloseTo(0.48, within(0.008));
        assertThat(mean(where(far, row -> row.number("trueIa") == 1), row -> row.number("trueX1")))
                .isCloseTo(-1, within(0.05));
        assertThat(where(far, row -> row.number("trueIa") == 0))
                .extracting(row -> Math.round(row.number("trueMb")
                        + 19.36
                        + 0.15 * row.number("trueX1")
                        - 3.1 * row.number("trueC")
                        - row.number("trueMu")))
                .as("two populations of contaminants, with no quadratic term")
                .containsOnly(-1L, 1L);
        assertThat(Cli.run(
                                "inspect",
                                folder.resolve("new/alerts-far___A_.jsonl"),
                                "--profile",
                                folder.resolve("new/profile-far___A_.yaml"))
                        .requireSuccess()
                        .out()
                        .lines())
                .hasSize(far.size())
                .allMatch(line -> Json.parse(line).path("survey").asText().equals("far, \"A\""));
    }

    @Test
    void theEstimatesRedshiftsAreThoseOfTheObjectsThatPassTheCuts() throws IOException {
        String estimate = ESTIMATE.replace(
                "\"zMin\": 0.3, \"zMax\": 0.4, \"n\": 100", "\"zMin\": 0.5, \"zMax\": 0.6, \"n\": 200");
        simulate("new", "--count 900 --visit-spacing 2 --truth A=1000 --population", file("estimate.json", estimate))
                .requireSuccess();
        file(
                "fits.csv",
                Cli.run(
                                "lightcurves --quality-cuts",
                                folder.resolve("new/photometry.csv"),
                                "--objects",
                                folder.resolve("new/objects.csv"),
                                AnyModel.options())
                        .requireSuccess()
                        .out());
        ToDoubleFunction<Csv.Row> isFar = row -> row.number("trueZ") > 0.4 ? 1 : 0;

        assertThat(mean(where(rows("fits.csv"), row -> row.number("trueZ") > 0.1), isFar))
                .isCloseTo(0.5, within(0.1));
        assertThat(mean(where(rows("new/objects.csv"), row -> row.number("trueZ") > 0.1), isFar))
                .isGreaterThan(0.55);
    }

    @Test
    void aLimitMovesWithRedshiftAsTheLikelihoodHasIt() throws IOException {
        Cli run = simulate("new", "--count 500 --truth width.wide=1e-6 --truth limit_slope.wide=-4")
                .requireSuccess();
        // A Ia of magnitude -19.3 reaches 22.5 at z = 0.42.
        double[] margins =
                where(rows("new/objects.csv"), row -> row.text("survey").equals("wide") && row.number("trueIa") == 1)
                        .stream()
                        .mapToDouble(row -> row.number("trueMb") - 22.5 + 4 * (row.number("z") - 0.42))
                        .toArray();

        assertThat(StatUtils.max(margins)).isCloseTo(0, within(0.12));
        assertThat(run.out()).contains("--band-selection");
    }

    @Test
    void whatFitPrintsIsReadAndOptionsWinOverIt() throws IOException {
        Path table = file(
                "mock.csv",
                Cli.run("simulate --likelihood population --count 300").out());
        Path estimate = file(
                "estimate.json",
                Cli.run(
                                "fit --json --particles 128 --cosmology flat-lcdm --prior h0=fixed(71)",
                                PopulationMock.OPTIONS,
                                table)
                        .requireSuccess()
                        .out());
        simulate("new", "--count 60 --omega-m 0.2 --population", estimate).requireSuccess();
        DistanceCurve distances = new Cosmology(0.2, 0.8, -1, 0, 71).distances();

        assertThat(rows("new/objects.csv"))
                .extracting(row -> row.text("subsurvey"))
                .containsOnly("local", "wide", "deep");
        assertThat(rows("new/objects.csv"))
                .allSatisfy(row -> assertThat(row.number("trueMu"))
                        .isCloseTo(distances.modulus(row.number("trueZ"), row.number("trueZ")), within(2e-4)));
    }

    @Test
    void aBlindedEstimateIsTakenAsItStands() throws IOException {
        simulate("plain", "--count 20 --population", file("plain.json", ESTIMATE))
                .requireSuccess();
        Cli blind = simulate(
                "blind",
                "--count 20 --population",
                file("blind.json", ESTIMATE.replaceFirst("\\{", "{\"blinded\": true,")));

        assertThat(blind.requireSuccess().err()).contains("blinded cosmology");
        assertThat(folder.resolve("blind/objects.csv")).hasSameTextualContentAs(folder.resolve("plain/objects.csv"));
    }

    @Test
    void lightCurvesLendTheirDatesBandsDustAndNoiseButNotTheirSupernovae() throws IOException {
        simulate("real", "--count 300 --visit-spacing 2").requireSuccess();
        simulate(
                        "new",
                        "--count 300 --seed 2 --cadence",
                        folder.resolve("real/photometry.csv"),
                        "--objects",
                        folder.resolve("real/objects.csv"))
                .requireSuccess();
        Function<Csv.Row, String> visit = row -> row.text("mjd") + row.text("band");
        Map<String, Double> errors = new HashMap<>();
        rows("real/photometry.csv").forEach(row -> errors.put(visit.apply(row), row.number("fluxErr")));
        List<Csv.Row> epochs = rows("new/photometry.csv");

        assertThat(errors).containsKeys(epochs.stream().map(visit).toArray(String[]::new));
        assertThat(StatUtils.percentile(
                        epochs.stream()
                                .mapToDouble(row -> row.number("fluxErr") / errors.get(visit.apply(row)))
                                .toArray(),
                        50))
                .isCloseTo(1, within(0.02));
        assertThat(column("real/objects.csv", "mwebv")).containsAll(column("new/objects.csv", "mwebv"));
        assertThat(column("real/objects.csv", "trueMb")).isNotEqualTo(column("new/objects.csv", "trueMb"));
    }

    @Test
    void aBrightSupernovasOwnPhotonsAreTakenOutOfItsErrors() throws IOException {
        StringBuilder table = new StringBuilder("id,mjd,band,flux,fluxErr,zp\n");
        for (int day = -30; day < 60; day += 3) {
            double flux = 1e5 * Math.exp(-day * day / 900.0);
            for (String band : List.of("lsst_g", "lsst_r")) {
                table.append("a,%d,%s,%s,%s,31.4\n".formatted(60_000 + day, band, flux, Math.sqrt(1e4 + flux)));
            }
        }
        simulate("new", "--count 20 --cadence", file("bright.csv", table.toString()))
                .requireSuccess();

        assertThat(where(rows("new/photometry.csv"), row -> row.number("flux") < 2000))
                .isNotEmpty()
                .allSatisfy(row -> assertThat(row.number("fluxErr")).isCloseTo(105, within(8.0)));
    }

    @Test
    void aSimlibServesEachSubsurveyThatNamesIt() throws IOException {
        Path library = simlib("ugri");
        Path estimate = file("estimate.json", ESTIMATE);
        simulate(
                        "new",
                        "--count 100 --population",
                        estimate,
                        "--cadence 15=" + library,
                        List.of("far, \"A\"=" + library))
                .requireSuccess();

        assertThat(column("new/objects.csv", "mwebv")).containsOnly("0.02500");
        assertThat(rows("new/photometry.csv")).isNotEmpty().allMatch(row -> row.number("mjd") % 4 == 0);
        simulate("other", "--population", estimate, "--cadence", library)
                .requireRefusal("the subsurvey '15' has no cadence", "'LSST'", "--cadence 15=FILE");
    }

    @Test
    void aCadenceAloneReachesAsFarAsItsImagesDo() throws IOException {
        Cli run = simulate("new", "--count 100 --cadence", simlib("gri")).requireSuccess();

        // The images see 23.7 at 5σ, and a Ia is a few tenths brighter in i than its mB.
        assertThat(run.out()).containsPattern("--subsurvey LSST=23\\.[3-9]");
        assertThat(rows("new/objects.csv").stream()
                        .mapToDouble(row -> row.number("z"))
                        .max()
                        .orElseThrow())
                .isBetween(0.55, 0.9);
    }

    @Test
    void unusableInputIsRefusedBeforeAnythingIsWritten() throws IOException {
        simulate("new", "--population", file("a.json", ESTIMATE.replace("\"likelihood\": \"population\",", "")))
                .requireRefusal("a.json", "distance likelihood");
        simulate("new", "--population", file("b.json", "id,z\n")).requireRefusal("not an estimate");
        simulate("new", "--population", file("c.json", "")).requireRefusal("not an estimate");
        simulate("new", "--population", file("d.json", ESTIMATE.replace("\"tau\"", "\"t\"")))
                .requireRefusal("no parameter tau");
        simulate("new", "--population", folder.resolve("none.json")).requireRefusal("no such file");
        simulate("new", "--cadence", folder.resolve("none.csv")).requireRefusal("no such file");
        simulate("new", "--cadence", simlib("gK")).requireRefusal("no file for the band 'K'");
        simulate("new", "--cadence", simlib("g")).requireRefusal("usable epochs in two bands");
        simulate("new", "--cadence", file("e.csv", "id,mjd,band,flux,fluxErr,zp\na,60000,lsst_g,1,0,25\n"))
                .requireRefusal("usable epochs in two bands");
        simulate("new", "--cadence", file("f.csv", "id,mjd,band,flux,fluxErr,zp\na,60000,other_q,1,1,25\n"))
                .requireRefusal("no file for the band 'other_q'");
        simulate("new", "--days 10 --cadence", simlib("gr")).requireRefusal("--days does not apply");
        simulate("new", "--visit-spacing 2 --cadence", simlib("gr")).requireRefusal("--visit-spacing does not apply");
        simulate("new", "--selection-band z --cadence", simlib("gr")).requireRefusal("has no band z");
        simulate("new", "--visit-spacing 0").requireRefusal("visit-spacing must be");
        simulate("new", "--skip-bad-rows").requireRefusal("need --cadence");
        Cli.run("simulate --cadence", simlib("gr")).requireRefusal("applies to a survey of fluxes");
        assertThat(folder.resolve("new")).doesNotExist();
    }

    private Cli simulate(String name, Object... options) {
        return Cli.run("simulate --light-curves", folder.resolve(name), AnyModel.options(), Cli.words(options));
    }

    private Path simlib(String bands) throws IOException {
        StringBuilder text = new StringBuilder("SURVEY: LSST\nBEGIN LIBGEN\nLIBID: 1\nMWEBV: 0.025\n");
        for (int mjd = 60_000; mjd < 60_200; mjd += 4) {
            for (String band : bands.split("(?<=.)(?=.)", -1)) {
                text.append("S: " + mjd + " 1 " + band + " 1 0 34 2 0 0 31.4 0.005 99\n");
            }
        }
        return file(bands + ".simlib", text + "END_LIBID: 1\n");
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private List<Csv.Row> rows(String name) throws IOException {
        return Csv.read(folder.resolve(name));
    }

    private List<String> column(String name, String column) throws IOException {
        return rows(name).stream().map(row -> row.text(column)).toList();
    }

    private static List<Csv.Row> where(List<Csv.Row> rows, Predicate<Csv.Row> test) {
        return rows.stream().filter(test).toList();
    }

    private static double mean(List<Csv.Row> rows, ToDoubleFunction<Csv.Row> quantity) {
        return rows.stream().mapToDouble(quantity).average().orElseThrow();
    }
}
