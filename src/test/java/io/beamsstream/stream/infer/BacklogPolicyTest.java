package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class BacklogPolicyTest {
    private long end;
    private long now;
    private int questions;
    private final BacklogPolicy policy = new BacklogPolicy(
            () -> {
                questions++;
                return Map.of(new TopicPartition("detections", 0), end);
            },
            () -> now);

    @Test
    void smallBatchesNeverTroubleTheBroker() {
        end = 1_000_000;

        assertThat(policy.after(499, Map.of(0, 499L))).isEqualTo(Backlog.NONE);
        assertThat(questions).isZero();
    }

    @Test
    void aLargeBacklogIsAskedAboutOnceAndAgainNearItsEnd() {
        end = 30_000;

        assertThat(policy.after(5000, Map.of(0, 5000L))).isEqualTo(Backlog.LARGE);
        assertThat(policy.after(1, Map.of(0, 19_999L))).isEqualTo(Backlog.LARGE);
        assertThat(questions).isEqualTo(1);
        assertThat(policy.after(5000, Map.of(0, 25_000L))).isEqualTo(Backlog.SMALL);
        assertThat(questions).isEqualTo(2);
        assertThat(policy.whileIdle()).isEqualTo(Backlog.NONE);
    }

    @Test
    void silenceEndsABacklogOfOffsetsThatBringNoMessage() {
        end = 30_000;
        policy.after(5000, Map.of(0, 5000L));
        policy.batchDone();

        now += Duration.ofSeconds(1).toNanos();
        assertThat(policy.whileIdle()).isEqualTo(Backlog.LARGE);
        now += Duration.ofSeconds(1).toNanos();
        assertThat(policy.whileIdle()).isEqualTo(Backlog.NONE);
    }
}
