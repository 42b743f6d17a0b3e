package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.TestBroker;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RestartIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear --refresh-interval 1";
    private static final List<Detection> SURVEY = Detections.simulate("--count 1000");

    @AutoClose
    private final Deployment deployment = new Deployment();

    @Test
    void theStateOutlivesTheInputAndServesOtherSettings() throws Exception {
        deployment.createTopic("detections", 1, Map.of());
        deployment.send(SURVEY);
        deployment.flush();
        RunningService first = deployment.serve(MODEL);
        // Equal weights, so that no refresh is left to publish by itself.
        JsonNode before = first.awaitEstimate(estimate -> number(estimate, "/n") == SURVEY.size()
                && number(estimate, "/diagnostics/ess") > 0.9999 * number(estimate, "/diagnostics/particles"));
        first.process.stop();
        assertThat(first.process.log()).contains("a fresh start would lose").doesNotContain("ERROR", "\tat ");
        TopicPartition input = new TopicPartition(deployment.topic("detections"), 0);
        deployment
                .admin
                .deleteRecords(Map.of(input, RecordsToDelete.beforeOffset(SURVEY.size())))
                .all()
                .get();
        deployment
                .admin
                .deleteConsumerGroups(List.of(deployment.topic("infer")))
                .all()
                .get();

        RunningService resumed = deployment.serve(MODEL).awaitReady();
        assertThat(resumed.json("/api/estimate")).isEqualTo(before);
        deployment.send(SURVEY.subList(0, 1));
        JsonNode after = resumed.awaitMessages(deployment.flush());
        assertThat(resumed.process.log()).contains("without refitting").doesNotContain("Rebuilding");
        assertThat(number(after, "/sequence")).isEqualTo(number(before, "/sequence") + 1);
        assertThat(number(after, "/diagnostics/refreshes")).isEqualTo(number(before, "/diagnostics/refreshes"));
        assertThat(mean(after, "omega_m")).isCloseTo(mean(before, "omega_m"), within(1e-9));
        resumed.process.stop();

        // The field that is now cut on was of no use when it was stored.
        String other = "--cosmology flat-wcdm --contaminant none --cut trueIa>0";
        RunningService changed = deployment.serve(other).awaitReady();
        JsonNode rebuilt = changed.awaitEstimate(estimate -> true);
        assertThat(changed.process.log())
                .contains("Rebuilding main from the stored catalogue", "is [cosmology=flat-wcdm");
        assertThat(rebuilt.at("/diagnostics/lastRebuild").asText()).startsWith("the settings changed");
        assertThat(deployment.readJson("estimates"))
                .as("nothing is published while it builds")
                .filteredOn(estimate -> number(estimate, "/sequence") > number(after, "/sequence"))
                .isNotEmpty()
                .allMatch(estimate -> estimate.path("n").equals(rebuilt.path("n")));
        deployment.assertSequenceIsUnbroken(
                "estimates", rebuilt.path("sequence").asLong());
        assertAgrees(rebuilt, Engine.of(other).fit(SURVEY).estimate());
    }

    @Test
    void aReplacedInputTopicIsReadFromItsStart() throws Exception {
        RunningService service = deployment.serve(MODEL, "--particles 256").awaitReady();
        deployment.send(SURVEY.subList(0, 100));
        service.awaitMessages(deployment.flush());

        deployment
                .admin
                .deleteTopics(List.of(deployment.topic("detections")))
                .all()
                .get();
        service.process.awaitLog("has been deleted and made again");
        try (Deployment newClients = new Deployment(deployment.topic("").replace(".", ""))) {
            newClients.send(SURVEY.subList(100, 300));
            newClients.flush();
        }

        assertThat(number(service.awaitMessages(300), "/n")).isEqualTo(300);
    }

    /** A stored offset beyond the end of the topic stands in for a deposed leader, which has not seen the latest messages. */
    @Test
    void anOffsetThatTheBrokerDoesNotKnowCountsNothingTwice() throws Exception {
        deployment.createTopic("detections", 1, Map.of());
        deployment.send(SURVEY.subList(0, 10));
        RunningService first = deployment.serve(MODEL, "--particles 256");
        first.awaitMessages(deployment.flush());
        first.process.stop();
        ObjectNode progress = (ObjectNode) deployment.readLatest("state").get("progress");
        assertThat(progress.at("/leaderEpochs/0").isInt()).isTrue();
        progress.withObjectProperty("offsets").put("0", 11);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                deployment.topic("state"),
                "progress".getBytes(UTF_8),
                progress.toString().getBytes(UTF_8));
        record.headers().add("beams-format", "1".getBytes(UTF_8));
        deployment.send(record);
        deployment.flush();

        RunningService second = deployment.serve(MODEL, "--particles 256");
        second.process.awaitLog("Passing over 10 messages");
        deployment.send(SURVEY.subList(10, 12));
        deployment.flush();

        assertThat(second.awaitMessages(11).path("messages")).isEqualTo(Json.parse("{\"added\":11}"));
    }

    @Test
    void stateInANewerFormatIsRefusedUntouched() throws Exception {
        deployment.createTopic("state", 1, Map.of("cleanup.policy", "compact"));
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(deployment.topic("state"), "progress".getBytes(UTF_8), "{}".getBytes(UTF_8));
        record.headers().add("beams-format", "3".getBytes(UTF_8));
        deployment.send(record);
        deployment.flush();

        RunningService service = deployment.serve(MODEL);

        assertThat(service.process.awaitExit()).isEqualTo(1);
        assertThat(service.process.log())
                .contains("is in state format '3'", "untouched")
                .doesNotContain("\tat ");
        assertThat(deployment.read("state")).hasSize(1);
        assertThat(deployment.read("estimates")).isEmpty();
        assertThat(deployment.admin.listTransactions().all().get())
                .noneMatch(transaction -> transaction.transactionalId().equals(deployment.topic("infer")));
    }

    @Test
    void aStateTopicThatWouldExpireIsRefused() throws Exception {
        deployment.createTopic("state", 1, Map.of("cleanup.policy", "compact,delete"));
        RunningService service = deployment.serve(MODEL);

        assertThat(service.process.awaitExit()).isEqualTo(1);
        assertThat(service.process.log()).contains("Set cleanup.policy=compact");
    }

    @Test
    void startedWithoutItsBrokerItIsAliveButNotReadyAndThenRecovers() throws Exception {
        TestBroker.SHARED.crash();
        RunningService service;
        try {
            service = deployment.serve(MODEL, "--particles 256").awaitStatus("/q/health/live", 200);
            service.process.awaitLog("Cannot reach Kafka");
            assertThat(service.get("/q/health/ready").statusCode()).isEqualTo(503);
            assertThat(service.get("/api/estimate").statusCode()).isEqualTo(503);
        } finally {
            TestBroker.SHARED.recover();
        }
        service.awaitReady();
        deployment.send(SURVEY.subList(0, 10));

        assertThat(number(service.awaitMessages(deployment.flush()), "/n")).isEqualTo(10);
    }
}
