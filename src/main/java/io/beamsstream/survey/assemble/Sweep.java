package io.beamsstream.survey.assemble;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Visits every key of a store once, a little at a time, so that a task with millions still starts at once. */
final class Sweep {
    private static final Duration TICK = Duration.ofMillis(250);

    /** They take a small share of a tick. */
    private static final int PER_TICK = 2000;

    private final KeyValueStore<String, byte[]> store;
    private final Consumer<String> action;

    /** Null once it is done. */
    private @Nullable String next = "";

    Sweep(ProcessingContext context, KeyValueStore<String, byte[]> store, Consumer<String> action) {
        this.store = store;
        this.action = action;
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> advance());
    }

    private void advance() {
        if (next == null) {
            return;
        }
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> stored = store.range(next, null)) {
            while (stored.hasNext() && keys.size() < PER_TICK) {
                keys.add(stored.next().key);
            }
            next = stored.hasNext() ? stored.peekNextKey() : null;
        }
        keys.forEach(action);
    }
}
