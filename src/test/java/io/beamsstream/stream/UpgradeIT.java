package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.released.Releases;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SimulatedAlerts;
import io.beamsstream.testing.Tracers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Builds each release from the git history, and replaces its replicas one at a time under traffic, there and back. */
class UpgradeIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant none";

    /** Enough for the writer to save a snapshot. */
    private static final int OBJECTS = 20_000;

    private static final int LIGHT_CURVES = 30;

    @AutoClose
    private final Deployment kafka = new Deployment();

    @TempDir
    Path folder;

    private Path profile;

    @ParameterizedTest
    @ValueSource(strings = {"d0482c1", "d9a137b"})
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    void nothingIsLostAndARollbackWorksUntilTheStateNeedsTheNewFormat(String release) throws Exception {
        Path old = Releases.launcherOf(release);
        SimulatedAlerts survey = SimulatedAlerts.make(folder.resolve("survey"), LIGHT_CURVES);
        // The first release knows no subsurveys.
        profile = Files.writeString(
                folder.resolve("profile.yaml"),
                Files.readString(survey.profile()).replaceFirst("subsurvey:.*\n", "") + Tracers.PROFILE);
        kafka.createTopic("alerts", 2, Map.of());
        kafka.createTopic("observations", 2, Map.of());
        kafka.createTopic("detections", 2, Map.of());
        kafka.sendAll(Cli.mockSurvey("--count " + OBJECTS));
        sendEveryOtherEpoch(survey, 0);

        try (Tracers tracers = new Tracers(kafka, "wide")) {
            List<RunningService> replicas = new ArrayList<>(List.of(serve(old), serve(old)));
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> replicas.stream()
                            .anyMatch(replica -> replica.process.log().contains("Saved a snapshot")));
            tracers.awaitNextAt(replicas.get(0));

            JsonNode firstPoint = replicas.get(0).json("/api/history").get(0);

            RunningService first = replaceOldest(replicas, BeamsProcess.LAUNCHER, tracers);
            assertThat(first.process.log()).containsPattern("Read a snapshot|because it is of version [12]");
            sendEveryOtherEpoch(survey, 1);
            RunningService second = replaceOldest(replicas, BeamsProcess.LAUNCHER, tracers);
            tracers.awaitNextAt(first.awaitRole("writer"));
            assertThat(first.json("/api/history").get(0)).isNotNull().isEqualTo(firstPoint);
            assertThat(first.process.log()).doesNotContain("the settings changed");

            // An old standby cannot read a new writer's particles, so it has estimates but no memberships.
            RunningService rolledBack = serve(old).awaitReady();
            first.process.stop();
            tracers.awaitNextAt(second);
            tracers.stop();
            JsonNode last = tracers.assertAccountedFor(second.awaitRole("writer"));
            SimulatedAlerts.assertAreStored(Csv.read(survey.fitFromFiles()), kafka);
            assertAgrees(last, ((ObjectNode) kafka.fitInput(MODEL, folder)).without("logEvidence"));
            assertThat(rolledBack.awaitMessages(RunningService.messagesIn(last)).path("n"))
                    .isEqualTo(last.path("n"));

            kafka.send(
                    null, "{'id':'new','subsurvey':'wide','z':0.1,'mu':38.3,'muErr':0.1,'pIa':1,'ra':5,'FIELD':'C3'}");
            assertThat(number(second.awaitMessages(RunningService.messagesIn(last) + 1), "/n"))
                    .isEqualTo(number(last, "/n") + 1);
            if (release.equals("d0482c1")) {
                assertThat(rolledBack.process.awaitExit()).isEqualTo(1);
                assertThat(rolledBack.process.log()).contains("Run the newer release", "left untouched");
            } else {
                second.process.stop();
                rolledBack.awaitRole("writer").awaitStatus("/api/objects/-/new", 200);
                assertThat(number(rolledBack.awaitMessages(RunningService.messagesIn(last) + 1), "/n"))
                        .isEqualTo(number(last, "/n") + 1);
            }
        }
    }

    /** As the chart does it: the new replica is ready before the old one is stopped. */
    private RunningService replaceOldest(List<RunningService> replicas, Path launcher, Tracers tracers)
            throws Exception {
        RunningService added = serve(launcher).awaitReady();
        replicas.add(added);
        replicas.remove(0).process.stop();
        tracers.awaitNextAt(added);
        return added;
    }

    private RunningService serve(Path launcher) throws IOException {
        return kafka.serveWith(
                List.of(launcher),
                "127.0.0.1",
                Map.of("JAVA_OPTS", BeamsProcess.QUICK_START),
                MODEL,
                "--refit-delay 0.1 --threads 1",
                AnyModel.options(),
                List.of("--source=sim --topics " + kafka.topic("alerts") + " --profile " + profile));
    }

    /** So each light curve is whole only if the new release has kept what the old one stored. */
    private void sendEveryOtherEpoch(SimulatedAlerts survey, int first) throws IOException {
        for (ObjectNode alert : survey.alerts()) {
            // With a position, an object needs answers from the zones, which the old release does not pass on.
            alert.put("ra", Math.floorMod(alert.path("id").asText().hashCode(), 360))
                    .put("dec", 10);
            JsonNode all = alert.path("photometry");
            ArrayNode some = alert.putArray("photometry");
            for (int epoch = first; epoch < all.size(); epoch += 2) {
                some.add(all.get(epoch));
            }
            kafka.send("alerts", null, alert.toString());
        }
    }
}
