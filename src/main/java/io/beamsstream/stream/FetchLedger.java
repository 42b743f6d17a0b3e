package io.beamsstream.stream;

import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * Tells batches that follow on from the last seek from those that were already in flight. SmallRye fetches ahead, so
 * after a seek or a rebalance it still delivers older batches, and taking one of them would skip or repeat messages.
 * Offsets cannot show this, because transactions and compaction leave gaps in them.
 */
final class FetchLedger {
    private final Deque<ConsumerRecords<?, ?>> expected = new ArrayDeque<>();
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

    synchronized void fetched(ConsumerRecords<?, ?> batch) {
        if (open && !batch.isEmpty()) {
            expected.add(batch);
        }
    }

    /** Whether this is the next batch. One that has overtaken another closes the ledger, which forces a seek. */
    synchronized boolean accept(ConsumerRecords<?, ?> batch) {
        if (batch.equals(expected.peek())) {
            expected.remove();
            return true;
        }
        if (expected.contains(batch)) {
            close();
        }
        return false;
    }
}
