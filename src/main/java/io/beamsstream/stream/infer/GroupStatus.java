package io.beamsstream.stream.infer;

import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.kafka.WritersSeat;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import java.util.Collection;
import java.util.function.BooleanSupplier;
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

    /** For the writer of one term. It waits out a rebalance, so that a standby's arrival costs no work. */
    WritersSeat seat(long writersTerm) {
        return new WritersSeat() {
            @Override
            public ConsumerGroupMetadata proof() throws InterruptedException {
                return writersMetadata();
            }

            @Override
            public boolean outlasts(ConsumerGroupMetadata refused) throws InterruptedException {
                return staysWriter(writersTerm, refused);
            }
        };
    }

    private synchronized ConsumerGroupMetadata writersMetadata() throws InterruptedException {
        waitWhile(() -> assignment == Assignment.REBALANCING);
        if (assignment != Assignment.WRITER || metadata == null) {
            throw new KafkaException("this replica is no longer the writer");
        }
        return metadata;
    }

    /** The broker may refuse a generation before the polling thread has heard of the next. */
    private synchronized boolean staysWriter(long writersTerm, ConsumerGroupMetadata refused)
            throws InterruptedException {
        waitWhile(() -> term == writersTerm && refused.equals(metadata));
        return term == writersTerm && !refused.equals(metadata);
    }

    private synchronized void waitWhile(BooleanSupplier unsettled) throws InterruptedException {
        long deadline = System.nanoTime() + KafkaAccess.PATIENCE.toNanos();
        while (unsettled.getAsBoolean() && System.nanoTime() < deadline) {
            wait(100);
        }
    }

    private void move(Assignment next) {
        fetched.close();
        assignment = next;
        term += next == Assignment.OUTSIDE || next == Assignment.STANDBY ? 1 : 0;
        notifyAll();
    }
}
