package io.beamsstream.stream.infer;

import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Topic;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Whether the writer is far behind its input. It asks the broker only when what it last heard leaves that in doubt. */
final class BacklogDetector {
    /** A batch this large may be the head of a backlog. */
    private static final int FULL_BATCH = 500;

    private static final int FAR_BEHIND = 10_000;
    private static final Duration SILENCE = Duration.ofSeconds(2);

    private final ClusterAdmin cluster;
    private Map<TopicPartition, Long> ends = Map.of();
    private boolean behind;
    private boolean lastWasFull;
    private long lastBusy;

    BacklogDetector(ClusterAdmin cluster) {
        this.cluster = cluster;
    }

    /** @param offsets by partition, after a batch of {@code messages} */
    boolean remainsAfter(int messages, Map<Integer, Long> offsets) {
        lastWasFull = messages >= FULL_BATCH;
        if (behind || lastWasFull) {
            if (lag(offsets) <= FAR_BEHIND) {
                ends = cluster.offsets(cluster.partitions(Topic.DETECTIONS), OffsetSpec.latest());
            }
            behind = lag(offsets) > FAR_BEHIND;
        }
        return behind;
    }

    /** Whether the last batch seems to have left nothing waiting. */
    boolean isClear() {
        return !behind && !lastWasFull;
    }

    void batchTaken() {
        lastBusy = System.nanoTime();
    }

    /** Offsets that never bring a message, such as aborted ones, must not leave the estimate short of particles. */
    boolean remainsWhileIdle() {
        behind = behind && System.nanoTime() - lastBusy < SILENCE.toNanos();
        return behind;
    }

    private long lag(Map<Integer, Long> offsets) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(
                        0, end.getValue() - offsets.getOrDefault(end.getKey().partition(), 0L)))
                .sum();
    }
}
