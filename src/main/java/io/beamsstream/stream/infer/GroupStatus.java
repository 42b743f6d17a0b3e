package io.beamsstream.stream.infer;

import io.beamsstream.stream.KafkaAccess;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import java.util.Collection;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** This replica's place in the consumer group. The polling thread writes it, and the inference thread reads it. */
final class GroupStatus implements KafkaConsumerRebalanceListener {
    enum Assignment {
        /** Not yet in the group, or thrown out of it. */
        OUTSIDE,
        STANDBY,
        WRITER,
        /** The writer, until a rebalance in progress says otherwise. */
        REBALANCING
    }

    private final FetchedBatches fetched;
    private Assignment assignment = Assignment.OUTSIDE;
    private @Nullable ConsumerGroupMetadata metadata;
    private long term;

    GroupStatus(FetchedBatches fetched) {
        this.fetched = fetched;
    }

    @Override
    public synchronized void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        metadata = consumer.groupMetadata();
        move(partitions.isEmpty() ? Assignment.STANDBY : Assignment.WRITER);
    }

    @Override
    public synchronized void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        move(assignment == Assignment.WRITER ? Assignment.REBALANCING : assignment);
    }

    @Override
    public synchronized void onPartitionsLost(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        move(Assignment.OUTSIDE);
    }

    synchronized Assignment assignment() {
        return assignment;
    }

    /** Rises each time that another replica may have become the writer. */
    synchronized long term() {
        return term;
    }

    /** Proof of being the writer, for a commit. It waits out a rebalance, so that a standby's arrival costs no work. */
    synchronized ConsumerGroupMetadata writersMetadata() throws InterruptedException {
        long deadline = System.nanoTime() + KafkaAccess.PATIENCE.toNanos();
        while (assignment == Assignment.REBALANCING && System.nanoTime() < deadline) {
            wait(100);
        }
        if (assignment != Assignment.WRITER || metadata == null) {
            throw new KafkaException("this replica is no longer the writer");
        }
        return metadata;
    }

    private void move(Assignment next) {
        fetched.close();
        assignment = next;
        term += next == Assignment.OUTSIDE || next == Assignment.STANDBY ? 1 : 0;
        notifyAll();
    }
}
