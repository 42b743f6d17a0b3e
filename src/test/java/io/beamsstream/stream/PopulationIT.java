package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.SimulatedAlerts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The population likelihood in the service. */
class PopulationIT {
    @TempDir
    Path folder;

    @Test
    void desThroughKafkaAgreesAndIsResumedWithoutRefitting() throws Exception {
        JsonNode expected = SharedData.expectedPopulation();
        String[] options = expected.path("options").asText().split("(?=--likelihood)", -1);
        try (Deployment kafka = new Deployment()) {
            // The last few come one batch at a time, so that the particles follow them.
            List<String> lines = Files.readAllLines(SharedData.des());
            BeamsProcess.start("replay", part(lines, 0, lines.size() - 40), options[0], kafka.options())
                    .requireSuccess();
            RunningService first = kafka.serve(options[1]).awaitReady();
            first.awaitMessages(1780);
            BeamsProcess.start(
                            "replay --rate 20",
                            part(lines, lines.size() - 40, lines.size()),
                            options[0],
                            kafka.options())
                    .requireSuccess();

            JsonNode estimate = first.awaitMessages(1820);

            assertAgrees(estimate, expected);
            Schemas.assertConforms("estimate", estimate);
            assertThat(first.get("/api/chain.paramnames").body().lines()).hasSize(51);
            assertThat(number(first.json("/api/objects/10/1246275"), "/posteriorPIa"))
                    .isGreaterThan(0.9);
            first.process.stop();

            RunningService second = kafka.serve(options[1]).awaitRole("writer");
            assertThat(second.process.log()).contains("without refitting");
            kafka.send(
                    "new",
                    "{'id':'new','survey':'<b>','z':0.3,'pIa':1,'salt':{'x0':1e-5,'x0Err':1e-6,'x1':0,'x1Err':1,'c':0,'cErr':0.1}}");
            JsonNode later = second.awaitMessages(1821);
            assertAgrees(later, expected);
            assertThat(later.at("/health/warnings/0").asText()).endsWith("undeclared subsurvey: '<b>'");
            await().atMost(BeamsProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(second.get("/q/metrics").body())
                            .contains("reason=\"undeclared subsurvey\"")
                            .doesNotContain("<b>"));
        }
    }

    @Test
    void alertsOnAnotherBrokerEndInThePopulationEstimateOfTheirTables() throws Exception {
        // So small a survey leaves a selection's width a long tail, whose sd takes many particles to measure.
        String model = PopulationMock.OPTIONS + " --cosmology flat-lcdm --contaminant linear --particles 6144";
        int port = BeamsProcess.freePort();
        try (BeamsProcess broker = BeamsProcess.start("broker --port", port, "--data", folder.resolve("broker"));
                Deployment ours = new Deployment();
                Deployment survey = new Deployment("survey", "127.0.0.1:" + port)) {
            SimulatedAlerts made = SimulatedAlerts.make(folder.resolve("survey"), 600);
            Path fits = made.fitFromFiles();
            broker.awaitLog("Kafka is ready");
            survey.createTopic("alerts", 2, Map.of());
            made.alerts().forEach(alert -> survey.send("alerts", null, alert.toString()));
            survey.flush();
            RunningService service = ours.serve(
                    model,
                    "--refit-delay 0.5",
                    AnyModel.options(),
                    List.of("--source=sim --topics survey.alerts --bootstrap-servers " + survey.servers + " --profile "
                            + made.profile()));
            JsonNode expected = Cli.run("fit --json", model, fits).estimate();
            JsonNode estimate = service.awaitEstimate(each -> number(each, "/n") == number(expected, "/n"));

            assertThat(number(estimate, "/n")).isGreaterThan(550);
            assertAgrees(estimate, Agreement.population(expected));
            assertThat(pull(estimate, "omega_m", 0.3)).isBetween(-4.0, 4.0);
            assertThat(ours.read("dead-letters")).isEmpty();
        }
    }

    /** With the table's header, which is all that comes before its rows. */
    private Path part(List<String> lines, int from, int to) throws IOException {
        int header = lines.size() - 1820;
        List<String> part = new ArrayList<>(lines.subList(0, header));
        part.addAll(lines.subList(Math.max(header, from), to));
        return Files.write(folder.resolve(from + ".csv"), part);
    }
}
