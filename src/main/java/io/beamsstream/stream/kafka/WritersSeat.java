package io.beamsstream.stream.kafka;

import io.beamsstream.Internal;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;

/** The writer's place in the consumer group, as a commit of offsets needs it. */
@Internal
public interface WritersSeat {
    /** Good until the next rebalance. Throws a {@code KafkaException} if this replica is no longer the writer. */
    ConsumerGroupMetadata proof() throws InterruptedException;

    /** Waits for the rebalance that made Kafka refuse a proof, and tells whether this replica has stayed the writer. */
    boolean outlasts(ConsumerGroupMetadata refused) throws InterruptedException;
}
