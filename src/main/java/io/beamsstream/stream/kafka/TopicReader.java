package io.beamsstream.stream.kafka;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads the committed records of a topic, from its beginning unless told otherwise. */
@Internal
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Longer than a transaction may stay open, since a dead writer's holds every reader up until it times out. */
    private static final Duration STALL = Duration.ofSeconds(90);

    private final ClusterAdmin cluster;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final List<TopicPartition> partitions;

    public TopicReader(KafkaAccess access, ClusterAdmin cluster, Topic topic) {
        this.cluster = cluster;
        partitions = cluster.partitions(topic);
        consumer = access.reader();
        consumer.assign(partitions);
        rewind();
    }

    public void rewind() {
        consumer.seekToBeginning(partitions);
    }

    /** In partition 0. */
    public void seek(long offset) {
        consumer.seek(first(), offset);
    }

    /** Waits a moment for records. Returns whether there were any. */
    public boolean poll(Consumer<List<ConsumerRecord<byte[], byte[]>>> sink) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        records.partitions().forEach(partition -> sink.accept(records.records(partition)));
        return !records.isEmpty();
    }

    /** Reads all that is committed and not held up behind an open transaction. */
    public void readCommitted(Consumer<List<ConsumerRecord<byte[], byte[]>>> sink) {
        readTo(consumer.endOffsets(partitions, KafkaAccess.PATIENCE), STALL, sink);
    }

    /** Reads all that was ever written, waiting for any open transaction to end. */
    public void readAll(Consumer<List<ConsumerRecord<byte[], byte[]>>> sink) {
        readTo(cluster.offsets(partitions, OffsetSpec.latest()), STALL, sink);
    }

    /** Reads all that earlier writers committed to partition 0. None has a transaction open, so a stall means a deposed leader. */
    public void catchUp(Transactions writer, Consumer<List<ConsumerRecord<byte[], byte[]>>> sink)
            throws InterruptedException {
        readTo(Map.of(first(), writer.endOf(first())), KafkaAccess.PATIENCE, sink);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private TopicPartition first() {
        return new TopicPartition(partitions.get(0).topic(), 0);
    }

    private void readTo(
            Map<TopicPartition, Long> ends, Duration patience, Consumer<List<ConsumerRecord<byte[], byte[]>>> sink) {
        long lastProgress = System.nanoTime();
        while (ends.entrySet().stream()
                .anyMatch(end -> consumer.position(end.getKey(), KafkaAccess.PATIENCE) < end.getValue())) {
            if (poll(sink)) {
                lastProgress = System.nanoTime();
            } else if (System.nanoTime() - lastProgress > patience.toNanos()) {
                throw new TimeoutException("reading " + partitions + " has stalled");
            }
        }
    }
}
