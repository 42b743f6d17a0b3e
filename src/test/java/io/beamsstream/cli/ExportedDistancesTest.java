package io.beamsstream.cli;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.cosmology.SplineBasis;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportedDistancesTest {
    @TempDir
    Path folder;

    @Test
    void theFilesOfDesGiveItsCosmologyBack() throws IOException {
        assertGivesBack(Cli.words(
                SharedData.des(),
                SharedData.DES_TABLE_OPTIONS,
                "--distance salt --systematic * --join",
                SharedData.table("DES-example-shifts.csv")));

        assertThat(Files.readAllLines(folder.resolve("out.txt")))
                .as("no row where DES has no objects")
                .hasSize(13)
                .startsWith(Files.readAllLines(SharedData.table("Union3_lcparam_full.txt"))
                        .get(0))
                .allMatch(line -> line.split(" ", -1).length == 19);
        assertThat(Files.readAllLines(folder.resolve("out.dataset")))
                .contains("data_file = out.txt", "mag_covmat_file = out_cov.txt", "has_mag_covmat = T");
    }

    @Test
    void soDoThoseOfThePopulationLikelihood() throws IOException {
        assertGivesBack(Cli.words(
                Detections.write(PopulationMock.draw(1500, 1, Map.of()), folder.resolve("fits.jsonl")),
                PopulationMock.OPTIONS,
                "--contaminant linear"));
    }

    @Test
    void theSplineFollowsAnyLikelyCosmologyToAFewTenthsOfAMillimagnitude() {
        List<Double> knots = CosmologyParameters.SPLINE_REDSHIFTS.byDefault;
        DistanceCurve fiducial = Cosmology.FIDUCIAL.distances();
        DistanceCurve other = new Cosmology(0.33, 0.67, -0.7, -1, 65).distances();
        DistanceCurve spline = fiducial.plus(
                new SplineBasis(knots),
                knots.stream()
                        .mapToDouble(z -> other.modulus(z, z) - fiducial.modulus(z, z))
                        .toArray());

        for (double z = 0.01; z <= 3; z += 0.003) {
            assertThat(spline.modulus(z, z)).as("at %s", z).isCloseTo(other.modulus(z, z), within(5e-4));
        }
    }

    @Test
    void whatCannotBeExportedIsRefused() throws IOException {
        Path table = Files.copy(Path.of("src/test/resources/awkward/base.csv"), folder.resolve("in.txt"));

        Cli.run("fit", table, "--hubble-diagram", folder.resolve("in")).requireRefusal("it is being read");
        Cli.run("fit", table, "--hubble-diagram", folder.resolve("a"), "--chain", folder.resolve("a"))
                .requireRefusal("two outputs");
        Cli.run("fit", table, "--spline-redshifts 0.1,0.2,0.3").requireRefusal("only to --cosmology spline");
        Cli.run("fit", table, "--cosmology spline --spline-redshifts 0.1,0.2,4").requireRefusal("at most 3");
        assertThat(Cli.run(
                                "fit",
                                table,
                                "--contaminant none --cosmology spline --min-z 2.9 --hubble-diagram",
                                folder.resolve("a"))
                        .err())
                .contains("nothing to export");
    }

    private void assertGivesBack(List<String> objects) {
        String fit = "fit --json --cosmology flat-wcdm";
        ObjectNode direct = (ObjectNode) Cli.run(fit, objects, "--hubble-diagram", folder.resolve("out"))
                .estimates()
                .get(0);
        JsonNode back = Cli.run(
                        fit,
                        folder.resolve("out.txt"),
                        "--contaminant none --covariance",
                        folder.resolve("out_cov.txt"))
                .estimate();

        direct.remove("logEvidence");
        direct.set("n", back.path("n"));
        direct.withObjectProperty("parameters").retain("omega_m", "w0");
        assertAgrees(back, direct);
    }
}
