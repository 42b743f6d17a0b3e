package io.beamsstream.stream.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.testing.Deployment;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** {@code ClusterFaultsIT} has the split leader that this guards against. */
class ChangelogAdminIT {
    @Test
    void onlyARestoreFindsTheEndByWritingATombstoneAndOnlyInAChangelog() throws Exception {
        try (Deployment kafka = new Deployment();
                Admin admin = new ChangelogAdmin(
                        Map.of("bootstrap.servers", kafka.servers), new KafkaAccess(kafka.servers, "own", Map.of()))) {
            kafka.createTopic("store-changelog", 1, Map.of("cleanup.policy", "compact"));
            kafka.createTopic("other", 1, Map.of());
            kafka.send("store-changelog", "key", "value");
            kafka.flush();
            TopicPartition changelog = new TopicPartition(kafka.topic("store-changelog"), 0);

            assertThat(admin.listOffsets(Map.of(changelog, OffsetSpec.latest()))
                            .partitionResult(changelog)
                            .get()
                            .offset())
                    .isEqualTo(1);
            assertThat(endForRestore(admin, changelog)).isEqualTo(2);
            assertThat(endForRestore(admin, new TopicPartition(kafka.topic("other"), 0)))
                    .isZero();
            assertThat(kafka.read("store-changelog")).hasSize(2).last().satisfies(written -> {
                assertThat(written.key()).isEmpty();
                assertThat(written.value()).isNull();
            });
        }
    }

    private static long endForRestore(Admin admin, TopicPartition partition) throws Exception {
        return admin.listOffsets(Map.of(partition, OffsetSpec.latest()), new ListOffsetsOptions())
                .partitionResult(partition)
                .get()
                .offset();
    }
}
