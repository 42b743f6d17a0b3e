package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObjectResultsTest {
    @TempDir
    Path folder;

    /** The others are a linear regression, in which each object's influence is known exactly. */
    @Test
    void everyInfluenceInALargeSampleIsThatOfLeastSquares() throws IOException {
        Path table = Files.writeString(
                folder.resolve("mock.csv"),
                Cli.run("simulate --count 20000 --p-power 1000").out());

        JsonNode estimate = fit(table, "--contaminant none --total-errors --particles 8192");

        List<Csv.Row> rows = results();
        double omegaM = Json.mean(estimate, "omega_m");
        DistanceCurve here = new Cosmology(omegaM, 1 - omegaM, -1, 0, 70).distances();
        DistanceCurve there = new Cosmology(omegaM + 1e-4, 1 - omegaM - 1e-4, -1, 0, 70).distances();
        double[] slopes = rows.stream()
                .mapToDouble(row -> row.number("z"))
                .map(z -> there.modulus(z, z) - here.modulus(z, z))
                .toArray();
        double mean = StatUtils.mean(slopes);
        double norm = Math.sqrt(StatUtils.populationVariance(slopes) * slopes.length);
        double[] exact = IntStream.range(0, slopes.length)
                .mapToDouble(i -> rows.get(i).number("pull") * (slopes[i] - mean) / norm)
                .toArray();
        double[] ours = rows.stream()
                .mapToDouble(row -> row.number("influence.omega_m"))
                .toArray();
        assertThat(MathArrays.distance(ours, exact)).isLessThan(0.05 * MathArrays.safeNorm(exact));
        Map<String, Double> stated =
                Csv.read(table).stream().collect(Collectors.toMap(row -> row.text("id"), row -> row.number("mu")));
        assertThat(rows)
                .hasSize(estimate.path("n").asInt())
                .allSatisfy(row -> assertThat(row.number("mu")).isCloseTo(stated.get(row.text("id")), within(1e-4)));
    }

    /** With this many particles, a refit's own noise is a hundredth of a standard deviation. */
    @Test
    void theLargestInfluencesInAMixtureAreThoseOfRefits() throws IOException {
        Path table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count 150").out());
        String options = "--particles 16384 --contaminant linear";
        JsonNode all = fit(table, options);

        for (Csv.Row row : results().stream()
                .sorted(Comparator.comparingDouble(each -> -Math.abs(each.number("influence.omega_m"))))
                .limit(2)
                .toList()) {
            JsonNode without = Cli.run(
                            "fit --json --cosmology flat-lcdm", options, table, "--cut id!=" + row.text("id"))
                    .estimate();
            assertThat(row.number("influence.omega_m"))
                    .isCloseTo(Json.pull(all, "omega_m", Json.mean(without, "omega_m")), withinPercentage(10));
        }
    }

    @Test
    void anObjectThatAloneMovesAParameterIsNamed() throws IOException {
        List<Detection> clean = PopulationMock.draw(1000, 1, Map.of());
        List<Detection> all = new ArrayList<>(clean);
        all.add(Detections.edit(
                clean.stream()
                        .filter(each -> each.object().survey().equals("local"))
                        .findFirst()
                        .orElseThrow(),
                json -> json.put("id", "=blue")
                        .put("confirmed", "Ia")
                        .withObjectProperty("salt")
                        .put("c", -0.9)));
        String options = PopulationMock.OPTIONS + " --particles 1024";

        JsonNode with = fit(Detections.write(all, folder.resolve("with.jsonl")), options);
        JsonNode without = Cli.run(
                        "fit --json --cosmology flat-lcdm",
                        options,
                        Detections.write(clean, folder.resolve("without.jsonl")))
                .estimate();

        assertThat(with.at("/health/warnings").toString())
                .containsPattern("the object '=blue' of 'local' alone moves [\\w, .]*beta");
        Csv.Row row = results().get(results().size() - 1);
        assertThat(row.text("id")).isEqualTo("'=blue");
        assertThat(row.number("influence.beta"))
                .isCloseTo(Json.pull(with, "beta", Json.mean(without, "beta")), withinPercentage(10));
    }

    @Test
    void aBlindedTableHasNoDistancesAndSaysSo() throws IOException {
        fit(Awkward.file("base.csv"), "--particles 256 --blinding-key secret --chain " + folder.resolve("chain"));

        assertThat(results())
                .isNotEmpty()
                .allSatisfy(
                        row -> assertThat(row.cells()).containsEntry("mu", "").containsEntry("blinded", "true"));
        assertThat(folder.resolve("chain.txt")).content().startsWith("# BEAMS, base.csv (blinded)\n");
    }

    private JsonNode fit(Path table, String options) {
        return Cli.run("fit --json --cosmology flat-lcdm", options, table, "--results", folder.resolve("results.csv"))
                .estimate();
    }

    private List<Csv.Row> results() {
        return Csv.read(folder.resolve("results.csv"));
    }
}
