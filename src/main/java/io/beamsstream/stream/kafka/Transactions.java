package io.beamsstream.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * The right to write. It uses a plain transactional producer, because SmallRye's {@code KafkaTransactions} reports a failed
 * commit as a success. After any failure it must be closed: whether the commit took effect is known only to the broker.
 */
@Internal
public final class Transactions implements AutoCloseable {
    private static final byte[] BARRIER = "barrier".getBytes(UTF_8);

    private final KafkaProducer<byte[], byte[]> producer;
    private final String input;

    /** Fences every earlier writer, and ends whatever transaction one of them left open. */
    public Transactions(KafkaAccess access) {
        input = access.name(Topic.DETECTIONS);
        producer = access.producer(access.writerId());
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /**
     * An offset beyond all that earlier writers committed to a partition. Merely asking for the end is not safe, because a
     * leader that is cut off from its cluster goes on answering from its old log. Only the true leader can acknowledge a
     * write, so this writes a record, and aborts it.
     */
    public long endOf(TopicPartition partition) throws InterruptedException {
        try {
            producer.beginTransaction();
            long offset = producer.send(
                            new ProducerRecord<>(partition.topic(), partition.partition(), BARRIER, new byte[0]))
                    .get(KafkaAccess.PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                    .offset();
            producer.abortTransaction();
            return offset;
        } catch (ExecutionException | TimeoutException | IllegalStateException e) {
            throw new KafkaException(e);
        }
    }

    /**
     * Writes the records and the input offsets, all or nothing. Offsets are refused if a rebalance overtakes them, and the
     * transaction is then aborted and made again. That takes no new right to write, so a writer that is fenced stays so.
     */
    public void commit(List<ProducerRecord<byte[], byte[]>> records, Map<Integer, Long> offsets, WritersSeat seat)
            throws InterruptedException {
        Map<TopicPartition, OffsetAndMetadata> positions = new HashMap<>();
        offsets.forEach((partition, offset) ->
                positions.put(new TopicPartition(input, partition), new OffsetAndMetadata(offset)));
        try {
            do {
                begin(records);
            } while (!addOffsetsOrAbort(positions, seat));
            producer.commitTransaction();
        } catch (IllegalStateException failedInTheBackground) {
            throw new KafkaException(failedInTheBackground);
        }
    }

    /** For records that consume no input, and so need no place in the group. */
    public void commit(List<ProducerRecord<byte[], byte[]>> records) {
        try {
            begin(records);
            producer.commitTransaction();
        } catch (IllegalStateException failedInTheBackground) {
            throw new KafkaException(failedInTheBackground);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    private void begin(List<ProducerRecord<byte[], byte[]>> records) {
        producer.beginTransaction();
        records.forEach(producer::send);
    }

    /** False if the transaction was aborted, and is worth making again. */
    private boolean addOffsetsOrAbort(Map<TopicPartition, OffsetAndMetadata> positions, WritersSeat seat)
            throws InterruptedException {
        // Only now, because sending the records may take seconds.
        ConsumerGroupMetadata proof = seat.proof();
        try {
            if (!positions.isEmpty()) {
                producer.sendOffsetsToTransaction(positions, proof);
            }
            return true;
        } catch (CommitFailedException refused) {
            producer.abortTransaction();
            if (!seat.outlasts(proof)) {
                throw refused;
            }
            return false;
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
