package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationCommandTest {
    @TempDir
    Path folder;

    /** Prints the figures that docs/validation.md gives. */
    @Test
    void aWrongZeroPointExcludesTheTruthUnlessItIsASystematic() throws IOException {
        Cli.run("simulate --count 1000 --light-curves", folder, SharedData.salt3Options())
                .requireSuccess();
        Path calibration = Files.writeString(folder.resolve("calibration.yaml"), """
                bands:
                  lsst_g: {zeroPoint: 0.03, abOffset: 0.03}  # The offset is not a true one: it makes this band wrong.
                  lsst_r: {zeroPoint: 0.005}
                  lsst_i: {zeroPoint: 0.005}
                """);
        Cli fits = Cli.run(
                        "lightcurves --quality-cuts",
                        folder.resolve("photometry.csv"),
                        "--objects",
                        folder.resolve("objects.csv"),
                        SharedData.salt3Options(),
                        "--calibration",
                        calibration)
                .requireSuccess();

        List<JsonNode> estimates = Cli.run(
                        "fit --json --cosmology flat-lcdm --contaminant linear --particles 512",
                        PopulationMock.OPTIONS,
                        Files.writeString(folder.resolve("fits.csv"), fits.out()),
                        List.of("--analysis", "with --systematic zp-*"))
                .estimates();

        estimates.forEach(each -> System.out.printf(
                "%s: omega_m %.3f +/- %.3f%n", each.path("analysis"), mean(each, "omega_m"), sd(each, "omega_m")));
        System.out.println(estimates.get(1).at("/parameters/shift.zp-lsst_g"));
        assertThat(Math.abs(pull(estimates.get(0), "omega_m", 0.3))).isGreaterThan(3);
        assertThat(Math.abs(pull(estimates.get(1), "omega_m", 0.3))).isLessThan(2);
        assertThat(pull(estimates.get(1), "shift.zp-lsst_g", 1)).isBetween(-3.0, 3.0);
        assertThat(fits.err()).contains("does not list the band 'lsst_z'");
    }

    @Test
    void vegaMagnitudesNeedTheirOffsetsAndThenGiveTheFitOfAbOnes() throws IOException {
        Path calibration = Files.writeString(
                folder.resolve("vega.yaml"),
                "bands: {des_g: {abOffset: -0.09}, des_r: {abOffset: 0.17}, des_i: {abOffset: 0.40}, des_z: {abOffset: 0.52}}");

        fit("lc-vega.csv").requireRefusal("the band 'des_g' is in the magnitude system 'vega'", "abOffset");
        assertThat(Csv.parse(fit("lc-vega.csv", "--calibration", calibration)
                                .requireSuccess()
                                .out())
                        .get(0)
                        .number("c"))
                .isCloseTo(Csv.parse(fit("lc.csv").out()).get(0).number("c"), within(1e-6));
    }

    private static Cli fit(String photometry, Object... options) {
        Path awkward = Path.of("src/test/resources/awkward");
        return Cli.run(
                "lightcurves",
                awkward.resolve(photometry),
                "--objects",
                awkward.resolve("lc-objects.csv"),
                SharedData.salt3Options(),
                Cli.words(options));
    }
}
