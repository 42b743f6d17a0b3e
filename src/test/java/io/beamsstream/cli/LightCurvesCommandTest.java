package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LightCurvesCommandTest {
    private static final List<String> PARAMETERS = List.of("mB", "x1", "c");

    @TempDir
    Path folder;

    /** Prints the figures that docs/validation.md gives. DES's medians have no limit: its photometry is an earlier one. */
    @ParameterizedTest
    @CsvSource({"foundation, 0.005 0.05 0.004, 0.01 0.03 0.005", "des, 0.02 0.25 0.02,"})
    void fitsAgreeWithThePublishedOnes(String survey, String scatters, String medians) throws Exception {
        Map<String, Csv.Row> published = Csv.read(SharedData.des()).stream()
                .collect(Collectors.toMap(LightCurvesCommandTest::key, Function.identity()));
        Path objects = SharedData.lightCurves(survey + "-objects.csv");
        Cli run =
                fit(SharedData.lightCurves(survey + "-photometry.csv"), objects).requireSuccess();
        List<Csv.Row> fits = Csv.parse(run.out());

        assertThat((double) fits.size())
                .isGreaterThanOrEqualTo(0.97 * Csv.read(objects).size());
        for (int i = 0; i < PARAMETERS.size(); i++) {
            String name = PARAMETERS.get(i);
            double[] differences = fits.stream()
                    .mapToDouble(
                            fit -> fit.number(name) - published.get(key(fit)).number(name))
                    .toArray();
            double median = StatUtils.percentile(differences, 50);
            double scatter = 1.48
                    * StatUtils.percentile(
                            Arrays.stream(differences)
                                    .map(each -> Math.abs(each - median))
                                    .toArray(),
                            50);
            double errorRatio = StatUtils.percentile(
                    fits.stream()
                            .mapToDouble(fit -> fit.number(name + "ERR")
                                    / published.get(key(fit)).number(name + "ERR"))
                            .toArray(),
                    50);
            System.out.printf(
                    "%s, %d fits, %s: median %.4f, scatter %.4f, error ratio %.2f%n",
                    survey, fits.size(), name, median, scatter, errorRatio);

            assertThat(scatter)
                    .as("scatter of " + name)
                    .isLessThanOrEqualTo(Double.parseDouble(scatters.split(" ", -1)[i]));
            assertThat(errorRatio).as("errors of " + name).isCloseTo(1, within(0.15));
            if (medians != null) {
                assertThat(median)
                        .as("median of " + name)
                        .isCloseTo(0, within(Double.parseDouble(medians.split(" ", -1)[i])));
            }
        }
        assertThat(fits)
                .allSatisfy(fit -> assertThat(fit.number("PKMJD"))
                        .isCloseTo(published.get(key(fit)).number("PKMJD"), within(5.0)));
        Path table = Files.writeString(folder.resolve("fits.csv"), run.out());
        assertThat(Json.number(Cli.run("fit --json --contaminant none", table).estimate(), "/n"))
                .isEqualTo(fits.size());
    }

    @Test
    void whatCannotBeFittedIsReportedWithItsReason() throws Exception {
        Path objects =
                Files.writeString(folder.resolve("objects.csv"), "id,z,mwebv\nnoise,0.1,0\nnone,0.1,0\nfar,2.5,0\n");
        Path photometry = Files.writeString(
                folder.resolve("photometry.csv"),
                "id,mjd,band,flux,fluxErr,zp\nnoise,60000,des_g,1,5,27.5\nfar,60000,des_g,90,5,27.5\nstray,60000,des_g,1,5,27.5\n");

        Cli run = fit(photometry, objects).requireSuccess();

        assertThat(Csv.parse(run.out())).isEmpty();
        assertThat(run.err())
                .contains(
                        "'noise' failed: no transient",
                        "'none' failed: it has no photometry",
                        "'far' failed: it has no epoch in a band")
                .contains("1 epochs belong to objects", "3 objects: 0 printed, 0 cut, 3 failed");
    }

    @Test
    void anObjectsSubsurveyIsPrintedWithItsFit() throws Exception {
        List<String> lines = Files.readAllLines(SharedData.lightCurves("foundation-objects.csv"));
        Path objects = Files.write(
                folder.resolve("objects.csv"), List.of(lines.get(0) + ",subsurvey", lines.get(1) + ",low-z"));

        Cli run = fit(SharedData.lightCurves("foundation-photometry.csv"), objects)
                .requireSuccess();

        assertThat(Csv.parse(run.out())).map(row -> row.text("subsurvey")).containsExactly("low-z");
    }

    @Test
    void aMissingBandpassOrModelIsNamed() throws Exception {
        Path objects = Files.writeString(folder.resolve("objects.csv"), "id,z\na,0.1\n");
        Path photometry = Files.writeString(
                folder.resolve("photometry.csv"),
                "id,mjd,band,flux,fluxErr,zp\na,60000,../model/SALT3.INFO,1,5,27.5\n");

        Cli noBand = fit(photometry, objects);
        Cli noModel =
                Cli.run("lightcurves", photometry, "--objects", objects, "--model", folder, "--bandpasses", folder);

        assertThat(List.of(noBand.status(), noModel.status())).containsOnly(2);
        assertThat(noBand.err()).contains("no file for the band '../model/SALT3.INFO'");
        assertThat(noModel.err()).contains("it has no SALT3.INFO", "docs/light-curves.md");
    }

    private static Cli fit(Path photometry, Path objects) {
        return Cli.run("lightcurves", photometry, "--objects", objects, SharedData.salt3Options());
    }

    private static String key(Csv.Row row) {
        return row.text("IDSURVEY") + "/" + row.text("CID");
    }
}
