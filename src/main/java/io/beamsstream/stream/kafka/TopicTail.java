package io.beamsstream.stream.kafka;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Short looks at the committed records of a topic, through a consumer that has no place of its own. */
@Internal
public record TopicTail(KafkaConsumer<byte[], byte[]> consumer) {
    private static final Duration POLL = Duration.ofMillis(100);

    public Map<TopicPartition, Long> starts(List<TopicPartition> partitions) {
        return consumer.beginningOffsets(partitions, KafkaAccess.PATIENCE);
    }

    public Map<TopicPartition, Long> ends(List<TopicPartition> partitions) {
        return consumer.endOffsets(partitions, KafkaAccess.PATIENCE);
    }

    /** Reads from one offset to at least another, or for as long as patience lasts. Returns the offset that it reached. */
    public long read(TopicPartition partition, long from, long to, Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        if (from >= to) {
            return to;
        }
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        long deadline = System.nanoTime() + KafkaAccess.PATIENCE.toNanos();
        while (consumer.position(partition, KafkaAccess.PATIENCE) < to && System.nanoTime() < deadline) {
            consumer.poll(POLL).forEach(sink);
        }
        return consumer.position(partition, KafkaAccess.PATIENCE);
    }
}
