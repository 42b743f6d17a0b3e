package io.beamsstream.stream;

import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import java.util.Collection;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** This replica's place in the consumer group. The polling thread writes it, and the inference thread reads it. */
final class GroupSeat implements KafkaConsumerRebalanceListener {
    enum Standing {
        /** Not yet in the group, or thrown out of it. */
        OUTSIDE,
        STANDBY,
        WRITER,
        /** The writer, until a rebalance in progress says otherwise. */
        REBALANCING
    }

    private final FetchLedger ledger;
    private Standing standing = Standing.OUTSIDE;
    private @Nullable ConsumerGroupMetadata metadata;
    private long term;

    GroupSeat(FetchLedger ledger) {
        this.ledger = ledger;
    }

    @Override
    public synchronized void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        metadata = consumer.groupMetadata();
        move(partitions.isEmpty() ? Standing.STANDBY : Standing.WRITER);
    }

    @Override
    public synchronized void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        move(standing == Standing.WRITER ? Standing.REBALANCING : standing);
    }

    @Override
    public synchronized void onPartitionsLost(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        move(Standing.OUTSIDE);
    }

    synchronized Standing standing() {
        return standing;
    }

    /** Rises each time that another replica may have become the writer. */
    synchronized long term() {
        return term;
    }

    /** Proof of being the writer, for a commit. It waits out a rebalance, so that a standby's arrival costs no work. */
    synchronized ConsumerGroupMetadata writersMetadata() throws InterruptedException {
        long deadline = System.nanoTime() + KafkaAccess.PATIENCE.toNanos();
        while (standing == Standing.REBALANCING && System.nanoTime() < deadline) {
            wait(100);
        }
        if (standing != Standing.WRITER || metadata == null) {
            throw new KafkaException("this replica is no longer the writer");
        }
        return metadata;
    }

    private void move(Standing next) {
        ledger.close();
        standing = next;
        term += next == Standing.OUTSIDE || next == Standing.STANDBY ? 1 : 0;
        notifyAll();
    }
}
