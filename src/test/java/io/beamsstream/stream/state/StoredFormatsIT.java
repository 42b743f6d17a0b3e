package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Transactions;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a broker with Kafka's default limits. */
class StoredFormatsIT {
    @Test
    void theStateOfTwoHundredParametersIsCommittedAndReadBack() throws Exception {
        try (Deployment deployment = new Deployment("large")) {
            deployment.createTopic("state", 1, Map.of("cleanup.policy", "compact"));
            for (LargeState next : List.of(LargeState.of(200, 4096, 256), LargeState.of(120, 1024, 200))) {
                try (Transactions transactions =
                        new Transactions(new KafkaAccess(deployment.servers, "large", Map.of()))) {
                    transactions.commit(next.records(deployment.topic("state")));
                }

                // Readers see a transaction a moment after its commit has returned.
                await().atMost(BeamsProcess.PATIENCE).untilAsserted(() -> {
                    StoredState state = new StoredState(List.of());
                    state.apply(deployment.read("state"));
                    assertThat(state.isWhole() && !state.checkpoints().isEmpty())
                            .isTrue();
                    next.assertIsHeldBy(state);
                });
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            snapshot-1       | Read a snapshot of 3 objects                    | with 5 objects stored
            snapshot-1-table | because it is of version 1, which leaves out SALT | with 2 objects stored
            """)
    void aSnapshotOfVersionOneIsUsedOnlyIfItIsWhole(String sample, String choice, String outcome) throws Exception {
        try (Deployment deployment = new Deployment(sample);
                ClusterAdmin cluster = new ClusterAdmin(new KafkaAccess(deployment.servers, sample, Map.of()))) {
            deployment.createTopic("state", 1, Map.of("cleanup.policy", "compact"));
            deployment.createTopic("snapshots", 1, Map.of("cleanup.policy", "compact"));
            for (ConsumerRecord<byte[], byte[]> saved : SavedRecords.text("state-format-1-table.jsonl")) {
                deployment.send(new ProducerRecord<>(
                        deployment.topic("state"), 0, saved.key(), saved.value(), saved.headers()));
            }
            for (ConsumerRecord<byte[], byte[]> saved : SavedRecords.binary(sample + ".jsonl")) {
                byte[] value = new String(saved.key(), UTF_8).equals("head")
                        ? StateFormat.json(
                                ((ObjectNode) Json.parse(saved.value())).put("stateId", cluster.topicId(Topic.STATE)))
                        : saved.value();
                deployment.send(
                        new ProducerRecord<>(deployment.topic("snapshots"), 0, saved.key(), value, saved.headers()));
            }
            deployment.flush();

            assertThat(deployment
                            .serve("--cosmology flat-lcdm --contaminant none")
                            .awaitRole("writer")
                            .process
                            .log())
                    .contains(choice, outcome);
        }
    }
}
