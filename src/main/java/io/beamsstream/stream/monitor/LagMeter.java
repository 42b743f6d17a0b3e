package io.beamsstream.stream.monitor;

import io.beamsstream.stream.kafka.TopicTail;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.TopicPartition;

/**
 * How far the committed estimate is behind its input, in offsets. A transaction's marker takes an offset too, and would show
 * as a lag that never ends, so a short gap that has not moved is searched for a real message.
 */
final class LagMeter {
    private static final int SHORT_GAP = 10_000;

    private record Gap(long from, long to) {}

    private final Map<TopicPartition, Gap> last = new HashMap<>();

    /** Whether the last gap holds no message, where it has been searched. */
    private final Map<TopicPartition, Boolean> hollow = new HashMap<>();

    /** @param written the end of each partition, with what an open transaction keeps from being read */
    long measure(TopicTail tail, Map<TopicPartition, Long> written, Map<Integer, Long> committed) {
        List<TopicPartition> partitions = List.copyOf(written.keySet());
        Map<TopicPartition, Long> starts = tail.starts(partitions);
        long lag = 0;
        for (Map.Entry<TopicPartition, Long> end : tail.ends(partitions).entrySet()) {
            TopicPartition partition = end.getKey();
            Gap gap = new Gap(
                    Math.max(starts.getOrDefault(partition, 0L), committed.getOrDefault(partition.partition(), 0L)),
                    end.getValue());
            if (!gap.equals(last.put(partition, gap))) {
                hollow.remove(partition);
            } else if (gap.to - gap.from <= SHORT_GAP && !hollow.containsKey(partition)) {
                AtomicBoolean found = new AtomicBoolean();
                tail.read(partition, gap.from, gap.to, message -> found.set(true));
                hollow.put(partition, !found.get());
            }
            lag += hollow.getOrDefault(partition, false) ? 0 : Math.max(0, gap.to - gap.from);
            lag += Math.max(0, written.getOrDefault(partition, 0L) - gap.to);
        }
        return lag;
    }
}
