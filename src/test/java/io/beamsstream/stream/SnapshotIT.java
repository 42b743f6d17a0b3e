package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.RunningService;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SnapshotIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear";

    /** For the runs whose posterior is not compared with a fit. */
    private static final String QUICK_MODEL = MODEL + " --particles 256";

    private static final List<Detection> SURVEY = Detections.simulate("--count 21000");
    private static final String EXTRA = "{'id':'%s','revision':%d,'z':0.2,'mu':40,'muErr':0.1,'pIa':0.9}";

    @AutoClose
    private final Deployment deployment = new Deployment();

    @Test
    void aRestartFromASnapshotHasAllThatTheStateHas() throws Exception {
        deployment.send("alias", EXTRA.formatted("keyed", 1));
        deployment.send(null, "{'id':'gone','revision':5,'retracted':true}");
        RunningService first = absorbSurvey();
        first.process.awaitLog("Saved a snapshot of 21002 objects");
        deployment.assertIsAsTheChartWouldMakeIt("snapshots");
        deployment.send(null, EXTRA.formatted("late", 1));
        deployment.send(null, "{'id':'sim0','survey':'SIM','retracted':true}");
        JsonNode before = first.awaitMessages(deployment.flush());
        JsonNode history = first.json("/api/history");
        first.close();

        RunningService resumed = deployment.serve(QUICK_MODEL).awaitRole("writer");
        assertThat(resumed.process.log())
                .contains("Read a snapshot of 21002 objects, and 2 later changes", "without refitting");
        assertThat(resumed.json("/api/estimate")).isEqualTo(before);
        assertThat(resumed.json("/api/history")).isEqualTo(history);

        deployment.send(SURVEY.subList(1, SURVEY.size()));
        deployment.send(null, EXTRA.formatted("gone", 4));
        JsonNode repeated = resumed.awaitMessages(deployment.flush());
        assertThat(number(repeated, "/messages/repeated")).isEqualTo(SURVEY.size() - 1);
        assertThat(number(repeated, "/messages/stale")).isEqualTo(1);
        assertThat(mean(repeated, "omega_m")).isCloseTo(mean(before, "omega_m"), within(1e-9));

        deployment.send("alias", null);
        assertThat(number(resumed.awaitMessages(deployment.flush()), "/n")).isEqualTo(number(before, "/n") - 1);
    }

    @Test
    void aSnapshotServesANewCutAndIsPassedOverIfItDoesNotFit() throws Exception {
        absorbSurvey().process.awaitLog("Saved a snapshot").stop();

        String cutting = MODEL + " --cut trueIa>0";
        RunningService changed = deployment.serve(cutting).awaitRole("writer");
        assertThat(changed.process.log()).contains("Read a snapshot of 21000 objects");
        JsonNode estimate = changed.awaitEstimate(first -> true);
        assertAgrees(estimate, Engine.of(cutting).fit(SURVEY).estimate());
        changed.process.stop();

        List<ConsumerRecord<byte[], byte[]>> records = deployment.read("snapshots");
        ConsumerRecord<byte[], byte[]> page = records.get(records.size() - 2);
        ConsumerRecord<byte[], byte[]> head = records.get(records.size() - 1);
        deployment.send(
                new ProducerRecord<>(page.topic(), 0, page.key(), Arrays.copyOf(page.value(), 30), page.headers()));
        deployment.send(new ProducerRecord<>(head.topic(), head.key(), head.value()));
        deployment.flush();
        RunningService damaged = deployment.serve(cutting).awaitRole("writer");
        assertThat(damaged.process.log()).contains("because it cannot be read", "without refitting");
        assertThat(damaged.json("/api/estimate")).isEqualTo(estimate);
        damaged.process.awaitLog("Saved a snapshot").stop();

        deployment
                .admin
                .deleteTopics(List.of(deployment.topic("state"), deployment.topic("detections")))
                .all()
                .get();
        deployment.awaitDeleted("state");
        deployment.createTopic("state", 1, Map.of("cleanup.policy", "compact"));
        RunningService fresh = deployment.serve(QUICK_MODEL).awaitRole("writer");
        assertThat(fresh.process.log()).contains("it is of an earlier state topic");
        assertThat(number(fresh.json("/api/estimate"), "/n")).isZero();
    }

    @Test
    void aTopicThatRefusesSnapshotsCostsNothingElse() throws Exception {
        deployment.createTopic("snapshots", 1, Map.of("max.message.bytes", "1000"));
        RunningService service = absorbSurvey();
        service.process.awaitLog("Cannot save a snapshot");
        deployment.send(null, EXTRA.formatted("late", 1));

        assertThat(number(service.awaitMessages(deployment.flush()), "/n")).isEqualTo(SURVEY.size() + 1);
        assertThat(service.process.log()).doesNotContain("Starting again");
        service.process.stop();

        deployment.send(new ProducerRecord<>(deployment.topic("snapshots"), "page/0".getBytes(UTF_8), new byte[1]));
        deployment.flush();
        RunningService again = deployment.serve(QUICK_MODEL).awaitRole("writer");
        assertThat(again.process.log()).contains("it is unfinished", "with 21001 objects stored");
    }

    private RunningService absorbSurvey() throws Exception {
        deployment.send(SURVEY);
        int sent = deployment.flush();
        RunningService service = deployment.serve(QUICK_MODEL);
        service.awaitMessages(sent);
        return service;
    }
}
