package io.beamsstream.stream.alerts;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A producer that closes itself when a commit times out. Kafka Streams (4.1) answers a timeout by rewinding its tasks, and keeps the
 * producer, whose commit may still succeed and so count the input twice. A new producer settles that commit before anything is read.
 */
final class FailFastProducer extends KafkaProducer<byte[], byte[]> {
    FailFastProducer(Map<String, Object> properties) {
        super(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        closeOnTimeout(() -> super.sendOffsetsToTransaction(offsets, group));
    }

    @Override
    public void commitTransaction() {
        closeOnTimeout(super::commitTransaction);
    }

    private void closeOnTimeout(Runnable step) {
        try {
            step.run();
        } catch (TimeoutException timeout) {
            close(Duration.ZERO);
            throw new KafkaException("the outcome of a commit is unknown", timeout);
        }
    }
}
