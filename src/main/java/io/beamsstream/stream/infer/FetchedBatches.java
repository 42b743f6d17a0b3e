package io.beamsstream.stream.infer;

import io.beamsstream.stream.FetchInterceptor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Tells batches that follow on from the last seek from those that were already in flight. SmallRye fetches ahead, so
 * after a seek or a rebalance it still delivers older batches, and taking one of them would skip or repeat messages.
 * Offsets cannot show this, because transactions and compaction leave gaps in them.
 *
 * <p>SmallRye carries only a ticket for each batch, because it spends as much on wrapping a record as parsing one takes.
 */
final class FetchedBatches implements FetchInterceptor.Ledger {
    private record Entry(ConsumerRecords<byte[], byte[]> ticket, ConsumerRecords<byte[], byte[]> batch) {}

    private final Deque<Entry> expected = new ArrayDeque<>();
    private boolean open;

    /** Called on the polling thread, together with a seek. */
    synchronized void open() {
        expected.clear();
        open = true;
    }

    /** No batch is good until the next seek. */
    synchronized void close() {
        expected.clear();
        open = false;
    }

    synchronized boolean isOpen() {
        return open;
    }

    /** Keeps the batch, and returns its ticket: the last record of each partition. */
    @Override
    public synchronized ConsumerRecords<byte[], byte[]> add(ConsumerRecords<byte[], byte[]> batch) {
        if (batch.isEmpty()) {
            return batch;
        }
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> last = new HashMap<>();
        for (TopicPartition partition : batch.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = batch.records(partition);
            last.put(partition, List.of(records.get(records.size() - 1)));
        }
        ConsumerRecords<byte[], byte[]> ticket = new ConsumerRecords<>(last, batch.nextOffsets());
        if (open) {
            expected.add(new Entry(ticket, batch));
        }
        return ticket;
    }

    /** Zero if none is expected. */
    synchronized int sizeOfNext() {
        Entry next = expected.peek();
        return next == null ? 0 : next.batch.count();
    }

    /** The ticket's batch if it is the next, or else null. One that has overtaken another closes this, to force a seek. */
    synchronized @Nullable ConsumerRecords<byte[], byte[]> redeem(ConsumerRecords<byte[], byte[]> ticket) {
        Entry next = expected.peek();
        if (next != null && next.ticket.equals(ticket)) {
            return expected.remove().batch;
        }
        if (expected.stream().anyMatch(entry -> entry.ticket.equals(ticket))) {
            close();
        }
        return null;
    }
}
