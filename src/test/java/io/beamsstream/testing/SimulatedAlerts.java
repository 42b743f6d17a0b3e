package io.beamsstream.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A survey from {@code simulate --light-curves}: one JSON alert for each object, and the same data as tables. */
public record SimulatedAlerts(Path folder) {
    public static SimulatedAlerts make(Path folder, int count, String... options) {
        Cli.run("simulate --count", count, "--light-curves", folder, AnyModel.options(), String.join(" ", options))
                .requireSuccess();
        return new SimulatedAlerts(folder);
    }

    public List<ObjectNode> alerts() throws IOException {
        List<ObjectNode> alerts = new ArrayList<>();
        for (String subsurvey : List.of("local", "wide", "deep")) {
            Files.readAllLines(folder.resolve("alerts-" + subsurvey + ".jsonl"))
                    .forEach(line -> alerts.add((ObjectNode) Json.parse(line)));
        }
        return alerts;
    }

    /** It puts every object in the survey {@code wide}, so that only an alert's own subsurvey tells them apart. */
    public Path profile() {
        return folder.resolve("profile-wide.yaml");
    }

    /** That the catalogue has each of these fits, under the survey of {@link #profile}. */
    public static void assertAreStored(List<Csv.Row> fits, Deployment kafka) {
        assertThat(fits).isNotEmpty();
        await().atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> {
                    Map<String, JsonNode> stored = kafka.readLatest("state");
                    for (Csv.Row fit : fits) {
                        JsonNode object = stored.get("object/wide/" + fit.text("CID"));
                        assertThat(object).as(fit.text("CID")).isNotNull();
                        assertThat(Json.number(object, "/pIa")).isEqualTo(fit.number("pIa"));
                        for (String name : List.of("x0", "x1", "c")) {
                            assertThat(Json.number(object, "/salt/" + name))
                                    .isCloseTo(fit.number(name), within(0.02 * fit.number(name + "ERR")));
                        }
                    }
                });
    }

    /** A table of the fits that {@code lightcurves} makes from the files, without Kafka. */
    public Path fitFromFiles(String... options) throws IOException {
        return Files.writeString(
                folder.resolve("fits.csv"),
                Cli.run(
                                "lightcurves --quality-cuts",
                                folder.resolve("photometry.csv"),
                                "--objects",
                                folder.resolve("objects.csv"),
                                String.join(" ", options),
                                AnyModel.options())
                        .requireSuccess()
                        .out());
    }
}
