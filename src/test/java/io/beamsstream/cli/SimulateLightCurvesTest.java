package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateLightCurvesTest {
    @Test
    void thePrintedCommandFitsTheTablesAndKeepsTheSubsurvey(@TempDir Path folder) {
        List<String> commands = simulate(folder.resolve("new"), "--count 60")
                .requireSuccess()
                .out()
                .lines()
                .toList();
        String fits = Cli.run(commands.get(1).replaceAll("^beams | > .*", ""))
                .requireSuccess()
                .out();

        assertThat(fits.lines().findFirst().orElseThrow()).contains(",subsurvey,hostLogMass,pIa,confirmed,trueIa");
        DistanceCurve truth = new Cosmology(0.3, 0.7, -1, 0, 70).distances();
        List<String> header = List.of(fits.lines().findFirst().orElseThrow().split(",", -1));
        assertThat(fits.lines().skip(1).map(line -> line.split(",", -1))).allSatisfy(cells -> {
            double z = Double.parseDouble(cells[header.indexOf("trueZ")]);
            assertThat(Double.parseDouble(cells[header.indexOf("trueMu")]))
                    .isCloseTo(truth.modulus(z, z), within(2e-4));
        });
        assertThat(fits.lines()).hasSizeGreaterThan(50);
        assertThat(commands.get(2)).endsWith("--subsurvey local=complete --subsurvey wide=22.5 --subsurvey deep=24.3");
    }

    @Test
    void theAlertsHoldTheSameSurveyAsTheTables(@TempDir Path folder) throws IOException {
        simulate(folder, "--count 100").requireSuccess();
        List<List<Object>> objects = new ArrayList<>();
        List<List<Object>> epochs = new ArrayList<>();
        for (String name : List.of("local", "wide", "deep")) {
            Cli decoded = Cli.run(
                    "inspect",
                    folder.resolve("alerts-" + name + ".jsonl"),
                    "--profile",
                    folder.resolve("profile-" + name + ".yaml"));
            for (JsonNode seen :
                    decoded.requireSuccess().out().lines().map(Json::parse).toList()) {
                objects.add(values(Stream.of(
                                "id",
                                "survey",
                                "survey",
                                "z",
                                "zErr",
                                "zHel",
                                "mwebv",
                                "hostLogMass",
                                "pIa",
                                "confirmed")
                        .map(field -> seen.path(field).asText())));
                for (JsonNode epoch : seen.path("photometry")) {
                    epochs.add(values(Stream.of("id", "mjd", "band", "flux", "fluxErr", "zp")
                            .map(field -> (field.equals("id") ? seen : epoch)
                                    .path(field)
                                    .asText())));
                }
            }
        }

        assertThat(objects).hasSize(100).containsExactlyInAnyOrderElementsOf(rows(folder.resolve("objects.csv"), 10));
        assertThat(epochs).containsExactlyInAnyOrderElementsOf(rows(folder.resolve("photometry.csv"), 6));
    }

    @Test
    void aSurveyIsReplacedOnlyWhenAskedAndOnlyByAWholeOne(@TempDir Path folder) throws IOException {
        Path photometry = folder.resolve("photometry.csv");
        simulate(folder, "--count 5").requireSuccess();
        String first = Files.readString(photometry);

        assertThat(simulate(folder, "--count 5 --seed 2").err()).contains("--overwrite");
        assertThat(simulate(folder, "--count 5 --overwrite --h0 0.001").err()).contains("finds next to nothing");
        assertThat(photometry).hasContent(first);
        assertThat(folder).isDirectoryNotContaining("glob:**unfinished*");

        simulate(folder, "--count 5 --overwrite --seed 2").requireSuccess();
        assertThat(photometry).content().isNotEqualTo(first);
        simulate(folder, "--count 5 --overwrite").requireSuccess();
        assertThat(photometry).hasContent(first);
    }

    @Test
    void aFolderThatCannotBeMadeIsRefused(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        Cli run = simulate(file.resolve("below"), "");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("part of its path is a file");
    }

    @ParameterizedTest
    @CsvSource({
        "--revisions 2, --revisions applies to a table",
        "--likelihood population, --likelihood applies to a table",
        "--selection-band u, selection-band must be",
        "--stretch-skew NaN, stretch-skew must be",
        "--count 5, needs --model"
    })
    void anOptionThatCannotBeHonouredIsRefusedBeforeAnythingIsWritten(
            String options, String reason, @TempDir Path folder) {
        Cli run = Cli.run("simulate --light-curves", folder.resolve("new"), options);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
        assertThat(folder).isEmptyDirectory();
    }

    private static Cli simulate(Path folder, String options) {
        return Cli.run("simulate --light-curves", folder, AnyModel.options(), options);
    }

    private static List<List<Object>> rows(Path table, int columns) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> values(Stream.of(line.split(",", -1)).limit(columns)))
                .toList();
    }

    /** Numbers by value, however they are written. */
    private static List<Object> values(Stream<String> cells) {
        return cells.<Object>map(cell -> cell.matches("-?\\d.*") ? Double.valueOf(cell) : cell)
                .toList();
    }
}
