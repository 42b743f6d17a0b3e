package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a simulated survey's files, through {@code lightcurves --fit-redshift}, to an estimate. */
class PhotometricRedshiftsTest {
    private static final String MODEL =
            PopulationMock.OPTIONS + " --cosmology flat-lcdm --contaminant linear --particles 256";

    @TempDir
    Path folder;

    @Test
    void theSupernovaeImproveOnTheirHostsRedshiftsAndTheirErrorsAreRight() throws IOException {
        String command = simulate("--count 500 --wrong-hosts 0.05")
                .out()
                .lines()
                .toList()
                .get(1);
        Path fits = Files.writeString(
                folder.resolve("fits.csv"),
                Cli.run(command.replaceAll("^beams | > .*", ""))
                        .requireSuccess()
                        .out());
        Path memberships = folder.resolve("memberships.csv");

        JsonNode estimate =
                Cli.run("fit --json", fits, MODEL, "--memberships", memberships).estimate();

        assertThat(Schemas.violations("estimate", estimate)).isEmpty();
        assertThat(Math.abs(Json.pull(estimate, "omega_m", 0.3))).isLessThan(3.5);
        assertThat(Json.mean(estimate, "wrong_hosts")).isBetween(0.03, 0.14);
        Map<String, Csv.Row> truths =
                Csv.read(fits).stream().collect(Collectors.toMap(row -> row.text("CID"), row -> row));
        List<Csv.Row> fitted = Csv.read(memberships).stream()
                .filter(row -> !row.text("posteriorZ").isEmpty())
                .toList();
        assertThat(fitted)
                .hasSize((int) Json.number(estimate, "/redshifts/fitted"))
                .hasSizeGreaterThan(300);
        DescriptiveStatistics pulls = new DescriptiveStatistics();
        DescriptiveStatistics misses = new DescriptiveStatistics();
        for (Csv.Row row : fitted) {
            double truth = truths.get(row.text("id")).number("trueZ");
            pulls.addValue((row.number("posteriorZ") - truth) / row.number("posteriorZErr"));
            misses.addValue((row.number("posteriorZ") - truth) / (1 + truth));
        }
        assertThat(pulls.getMean()).isBetween(-0.3, 0.3);
        assertThat(pulls.getStandardDeviation()).isBetween(0.8, 1.25);
        assertThat(misses.getStandardDeviation()).as("the hosts' own is 0.03").isLessThan(0.015);

        JsonNode byDistances = Cli.run("fit --json --cosmology flat-lcdm --particles 128", fits)
                .estimate();
        assertThat(Json.number(byDistances, "/cut/fitted redshift")).isGreaterThan(300);
        assertThat(byDistances.at("/health/warnings").toString()).contains("Only --likelihood population");
    }

    @Test
    void objectsWithSpectraAreFittedAsWithoutTheOptionAndTheOthersGetAWarning() throws IOException {
        simulate("--count 30 --spectra-share 0.5");

        Cli plain = lightCurves(folder.resolve("objects.csv"), "").requireSuccess();
        Cli over = lightCurves(folder.resolve("objects.csv"), "--fit-redshift").requireSuccess();

        assertThat(plain.err()).contains("photometric redshifts are taken as exact");
        assertThat(over.out().lines().filter(line -> line.contains(",spectroscopic")))
                .isNotEmpty()
                .containsExactlyElementsOf(plain.out()
                        .lines()
                        .filter(line -> line.contains(",spectroscopic"))
                        .map(line -> line + ",")
                        .toList());
        assertThat(lightCurves(folder.resolve("objects.csv"), "--fit-redshift --max-photo-z-error 0.01")
                        .err())
                .contains("are left out, because the errors");
    }

    @Test
    void aBiasOfTheHostsIsASystematicThatMovesOnlyFittedRedshifts() throws IOException {
        simulate("--count 30 --spectra-share 0.5 --photo-z-outliers 0");
        Path calibration = Files.writeString(folder.resolve("calibration.yaml"), "photoZBias: 0.003\n");

        String fits = lightCurves(
                        folder.resolve("objects.csv"), "--fit-redshift --quality-cuts --calibration " + calibration)
                .requireSuccess()
                .out();

        assertThat(Csv.read(Files.writeString(folder.resolve("fits.csv"), fits)))
                .isNotEmpty()
                .allSatisfy(row -> {
                    if (row.text("zKind").equals("photometric")) {
                        assertThat(row.number("shift.photo-z.z"))
                                .isStrictlyBetween(0.0, 0.003 * (1 + row.number("zHD")) * 1.001);
                    } else {
                        assertThat(row.number("shift.photo-z.z")).isZero();
                    }
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0,photometric,,,,               | the error of a photometric redshift is 0.0
            ,photometric,,,,                | needs an error or quantiles
            0.03,photometric,0.1,0.3,0.2,0.5 | do not rise: 0.3 is followed by 0.2
            0.03,photometric,0.1,0.2,,0.5    | evenly spaced
            0.03,photo,,,,                  | zKind is 'photo'
            """)
    void anImpossibleHostIsRefusedWithItsCause(String cells, String cause) throws IOException {
        simulate("--count 3");
        String id = Csv.read(folder.resolve("objects.csv")).get(0).text("id");
        Path objects = Files.writeString(
                folder.resolve("own.csv"),
                "id,z,mwebv,zErr,zKind,zQ000,zQ033,zQ067,zQ100\n" + id + ",0.3,0," + cells + "\n");

        lightCurves(objects, "--fit-redshift").requireRefusal(id, cause);
    }

    private Cli simulate(String options) {
        return Cli.run("simulate --light-curves", folder, SharedData.salt3Options(), "--photo-z-error 0.03", options)
                .requireSuccess();
    }

    private Cli lightCurves(Path objects, String options) {
        return Cli.run(
                "lightcurves",
                folder.resolve("photometry.csv"),
                "--objects",
                objects,
                SharedData.salt3Options(),
                options);
    }
}
