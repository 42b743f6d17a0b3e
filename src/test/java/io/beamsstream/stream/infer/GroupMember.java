package io.beamsstream.stream.infer;

import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.SingleWriterAssignor;
import io.beamsstream.stream.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A member of the writers' group that polls only when a test tells it to. */
final class GroupMember implements AutoCloseable, ConsumerRebalanceListener {
    final GroupStatus status = new GroupStatus(new FetchedBatches());

    private final KafkaConsumer<byte[], byte[]> consumer;

    GroupMember(KafkaAccess kafka) {
        consumer = new KafkaConsumer<>(
                kafka.consumerProperties(Map.of(
                        "group.id",
                        kafka.writerId(),
                        "heartbeat.interval.ms",
                        200,
                        "partition.assignment.strategy",
                        SingleWriterAssignor.class.getName())),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        consumer.subscribe(List.of(kafka.name(Topic.DETECTIONS)), this);
        rebalance();
    }

    /** Returns in a later generation. */
    void rebalance() {
        int before = generation();
        consumer.enforceRebalance();
        while (generation() <= before) {
            consumer.poll(Duration.ofMillis(20));
        }
    }

    int generation() {
        return consumer.groupMetadata().generationId();
    }

    /** The generation after any rebalance that the group has asked for. */
    int poll() {
        consumer.poll(Duration.ofMillis(20));
        return generation();
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        status.onPartitionsAssigned(consumer, partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        status.onPartitionsRevoked(consumer, partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        status.onPartitionsLost(consumer, partitions);
    }

    @Override
    public void close() {
        consumer.close();
    }
}
