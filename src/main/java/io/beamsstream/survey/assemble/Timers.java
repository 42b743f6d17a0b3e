package io.beamsstream.survey.assemble;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Wall-clock timers in a store, so that they commit with the rest of the state and survive a failover. */
final class Timers {
    private static final Duration TICK = Duration.ofMillis(250);

    /** Keeps a tick well inside the transaction's timeout. */
    private static final Duration BUDGET = Duration.ofSeconds(2);

    private static final int PER_READ = 200;

    /** Times are written to this width, so that keys sort by time. */
    private static final int DIGITS = 15;

    /** A store takes an empty value, but a compacted changelog is clearer with one. */
    private static final byte[] SET = {1};

    private final KeyValueStore<String, byte[]> store;
    private final Consumer<String> action;

    /** No timer is earlier. Reading from here steps over the deletions that RocksDB has not yet compacted away. */
    private long floor;

    Timers(ProcessingContext context, String storeName, Consumer<String> action) {
        store = context.getStateStore(storeName);
        this.action = action;
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::fire);
    }

    void set(long time, String key) {
        floor = Math.min(floor, time);
        store.put(prefix(time) + key, SET);
    }

    void cancel(long time, String key) {
        store.delete(prefix(time) + key);
    }

    private void fire(long now) {
        long deadline = System.nanoTime() + BUDGET.toNanos();
        List<String> due;
        do {
            due = due(now);
            for (String timer : due) {
                floor = Long.parseLong(timer.substring(0, DIGITS));
                store.delete(timer);
                action.accept(timer.substring(DIGITS));
                if (System.nanoTime() > deadline) {
                    return;
                }
            }
        } while (!due.isEmpty());
        floor = now;
    }

    private List<String> due(long now) {
        List<String> due = new ArrayList<>();
        if (floor <= now) {
            try (KeyValueIterator<String, byte[]> timers = store.range(prefix(floor), prefix(now + 1))) {
                while (timers.hasNext() && due.size() < PER_READ) {
                    KeyValue<String, byte[]> timer = timers.next();
                    due.add(timer.key);
                }
            }
        }
        return due;
    }

    private static String prefix(long time) {
        String digits = Long.toString(time);
        return "0".repeat(DIGITS - digits.length()) + digits;
    }
}
