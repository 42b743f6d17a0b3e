package io.beamsstream.stream.infer;

import io.beamsstream.stream.state.InputPosition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Messages that came close together, in the pieces in which Kafka delivered them. Taken one by one, the first piece could start a
 * build, and the others would have to wait for it and then have their own.
 */
record Burst(List<ConsumerRecords<byte[], byte[]>> pieces) {
    /** Live traffic comes in smaller pieces, and never waits. A producer's batch of 16 KiB holds more. */
    private static final int LEAST_PIECE = 20;

    private static final Duration LONGEST_GAP = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofMillis(300);

    /** Large messages must not fill the heap while they wait. */
    private static final int MOST_BYTES = 8 << 20;

    /** A burst that doubles the catalogue will cost a build of seconds, so its end is worth this many times the wait. */
    private static final int PATIENCE_BEFORE_BUILD = 4;

    /** As {@link DetectionChannel#next}. */
    @FunctionalInterface
    interface Source {
        @Nullable
        ConsumerRecords<byte[], byte[]> next(Duration timeout, int mostMessages) throws InterruptedException;
    }

    /** @param held the number of objects. The fewer there are, the smaller a piece that is worth waiting on */
    static Burst gather(ConsumerRecords<byte[], byte[]> first, Source source, int held, int mostMessages)
            throws InterruptedException {
        long began = System.nanoTime();
        List<ConsumerRecords<byte[], byte[]>> pieces = new ArrayList<>();
        int count = 0;
        long bytes = 0;
        for (ConsumerRecords<byte[], byte[]> piece = first; piece != null; ) {
            pieces.add(piece);
            count += piece.count();
            for (ConsumerRecord<byte[], byte[]> message : piece) {
                bytes += message.value() == null ? 0 : message.value().length;
            }
            int patience = piece.count() >= LEAST_PIECE && count > held ? PATIENCE_BEFORE_BUILD : 1;
            boolean goesOn = piece.count() >= Math.min(LEAST_PIECE, held)
                    && count < mostMessages
                    && bytes < MOST_BYTES
                    && System.nanoTime() - began < patience * LONGEST.toNanos();
            piece = goesOn ? source.next(LONGEST_GAP.multipliedBy(patience), mostMessages - count) : null;
        }
        return new Burst(pieces);
    }

    int count() {
        return pieces.stream().mapToInt(ConsumerRecords::count).sum();
    }

    /** As one batch. Kafka may go back and deliver messages again at the start of any piece. */
    ConsumerRecords<byte[], byte[]> unreadAt(InputPosition start) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> nextOffsets = new HashMap<>();
        InputPosition position = start;
        for (ConsumerRecords<byte[], byte[]> piece : pieces) {
            ConsumerRecords<byte[], byte[]> unread = position.unread(piece);
            for (TopicPartition partition : unread.partitions()) {
                records.computeIfAbsent(partition, unused -> new ArrayList<>()).addAll(unread.records(partition));
            }
            nextOffsets.putAll(piece.nextOffsets());
            position = position.after(unread);
        }
        return new ConsumerRecords<>(records, nextOffsets);
    }
}
