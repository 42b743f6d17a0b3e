package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.pull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.population.SaltObject;
import io.beamsstream.testing.CorrelatedSurvey;
import io.beamsstream.testing.PopulationMock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlindingTest {
    private static final String KEY = "correct-horse-battery";
    private static final String FIT = "fit --json --cosmology flat-w0wa --contaminant none --total-errors";

    @TempDir
    Path folder;

    /** Distances with no noise, so that each fit finds the very cosmology that it is given. */
    @Test
    void theOffsetIsThatOfAnotherCosmologyAndOfTheKeyAlone() throws IOException {
        Path table = Files.write(
                folder.resolve("exact.csv"),
                Stream.concat(
                                Stream.of("id,z,mu,muErr"),
                                IntStream.rangeClosed(1, 100)
                                        .mapToObj(i -> i + "," + i / 50.0 + ","
                                                + Cosmology.FIDUCIAL.distances().modulus(i / 50.0, i / 50.0)
                                                + ",0.002"))
                        .toList());
        String fit = FIT + " --particles 512 " + table;

        JsonNode open = Cli.run(fit).estimate();
        JsonNode blind = Cli.run(fit, "--blinding-key", KEY).estimate();
        JsonNode other = Cli.run(fit, "--blinding-key other").estimate();
        JsonNode fromFile = Cli.run(
                        fit, "--blinding-key-file", Files.writeString(folder.resolve("key"), "\uFEFF" + KEY + "\r\n"))
                .estimate();

        assertThat(open.has("blinded")).isFalse();
        assertThat(blind.path("blinded").asBoolean()).isTrue();
        assertThat(fromFile).isEqualTo(blind);
        assertThat(Math.abs(pull(blind, "w0", mean(open, "w0")))).isGreaterThan(3);
        assertThat(Math.abs(pull(blind, "w0", mean(other, "w0")))).isGreaterThan(3);
        assertThat(blind.at("/health/residuals").findValues("mean"))
                .isNotEmpty()
                .allMatch(residual -> Math.abs(residual.asDouble()) < 0.002);
    }

    /** Another value would move the estimate of every blind deployment at its upgrade. */
    @Test
    void aKeyKeepsItsBlindingFromReleaseToRelease() {
        assertThat(new Blinding(KEY).id()).isEqualTo("5c1d0bded3dea7e0");
        assertThat(new Blinding(KEY).offset(0)).isCloseTo(-0.11466, within(1e-5));
    }

    @Test
    void thePopulationLikelihoodIsBlindedAlike() {
        List<Detection> survey = PopulationMock.draw(20, 1, Map.of());
        SampleRules<?> open = AnalysisDefinition.of(
                        Cli.analyses(PopulationMock.OPTIONS).get(0))
                .rules();
        SampleRules<?> blind = AnalysisDefinition.of(Cli.analyses(PopulationMock.OPTIONS, "--blinding-key", KEY)
                        .get(0))
                .rules();
        Blinding blinding = new Blinding(KEY);

        for (Detection each : survey) {
            SaltObject seen = (SaltObject) open.objectOf(each.object().survey(), each.measurement());
            SaltObject hidden = (SaltObject) blind.objectOf(each.object().survey(), each.measurement());
            assertThat(seen.excess() - hidden.excess()).isCloseTo(blinding.offset(seen.abscissa()), within(1e-12));
            assertThat(seen.trippExcess() - hidden.trippExcess())
                    .isCloseTo(blinding.offset(seen.abscissa()), within(1e-12));
            assertThat(hidden.mB()).as("selection goes by the true magnitude").isEqualTo(seen.mB());
        }
    }

    /** A blind run must be the open run of a table that has been moved. Nothing that it writes can then hold the true values. */
    @Test
    void everyOutputIsThatOfTheMovedTableAndNoneHoldsTheKey() throws IOException {
        CorrelatedSurvey survey = new CorrelatedSurvey(folder, 60);
        String fit = "fit --cosmology flat-lcdm --contaminant none --particles 512 --covariance "
                + survey.text("cov", survey.covariance(true));
        Map<String, String> blind = outputs(fit, survey.table(), "--blinding-key " + KEY);
        Map<String, String> open = outputs(fit, survey.table(), "");
        Blinding blinding = new Blinding(KEY);
        for (int row = 1; row < survey.rows.size(); row++) {
            String[] cells = survey.rows.get(row).split(",", -1);
            cells[2] = Double.toString(Double.parseDouble(cells[2])
                    - blinding.offset(DistanceCurve.abscissa(Double.parseDouble(cells[1]))));
            survey.rows.set(row, String.join(",", cells));
        }
        Map<String, String> moved = outputs(fit, survey.table(), "");

        assertThat(blind.toString()).doesNotContain(KEY, blinding.id());
        assertThat(blind.get("out")).contains("(BLINDED)");
        assertThat(blind.get("hd.txt")).contains("blinded00");
        assertThat(blind.get("hd.dataset")).contains("blinded");
        assertThat(blind).hasSize(14);
        blind.forEach((name, text) ->
                assertThat(numbers(text)).as(name).containsExactly(numbers(moved.get(name)), within(1e-4)));
        for (String name : List.of("out", "chain.txt", "hd.txt")) {
            assertThat(numbers(blind.get(name))).isNotEqualTo(numbers(open.get(name)));
        }
    }

    @Test
    void whatWouldUnblindOrGiveTheOffsetAwayIsRefusedWithoutShowingTheKey() throws IOException {
        String table = " src/test/resources/awkward/base.csv";
        Path empty = Files.writeString(folder.resolve("empty"), "\n");
        Map<Cli, String> refusals = Map.of(
                Cli.run(FIT, table, "--cmb --blinding-key", KEY), "would give the offset away",
                Cli.run(FIT, table, "--blinding-key-file", KEY), "does not exist",
                Cli.run(FIT, table, "--blinding-key-file", empty, "--blinding-key", KEY), "give only one",
                Cli.serve("--unblind --blinding-key", KEY), "remove one of them",
                Cli.serve("--config", Files.writeString(folder.resolve("lost"), "beams.blinding-key=\n")),
                        "set but empty");

        Cli.run(FIT, table, "--blinding-key-file", empty).requireRefusal("set but empty");
        refusals.forEach((run, words) -> {
            run.requireRefusal(words);
            assertThat(run.err()).doesNotContain(KEY);
        });
    }

    private Map<String, String> outputs(String fit, Path table, String options) throws IOException {
        Path into = Files.createTempDirectory(folder, "outputs");
        Cli run = Cli.run(
                        fit,
                        table,
                        options,
                        "--chain",
                        into.resolve("chain"),
                        "--hubble-diagram",
                        into.resolve("hd"),
                        "--memberships",
                        into.resolve("members"))
                .requireSuccess();
        Map<String, String> texts = new HashMap<>(Map.of("out", run.out(), "err", run.err()));
        try (Stream<Path> files = Files.list(into)) {
            for (Path file : files.toList()) {
                texts.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return texts;
    }

    private static double[] numbers(String text) {
        return Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?")
                .matcher(text)
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    }
}
