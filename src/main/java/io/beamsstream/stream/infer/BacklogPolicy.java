package io.beamsstream.stream.infer;

import java.time.Duration;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;

/** Judges the writer's {@link Backlog}. It asks the broker only when what it last heard leaves that in doubt. */
final class BacklogPolicy {
    /** A batch this large may be the head of a backlog. */
    private static final int FULL_BATCH = 500;

    private static final int FAR_BEHIND = 10_000;
    private static final Duration SILENCE = Duration.ofSeconds(2);

    private final Supplier<Map<TopicPartition, Long>> endsOfInput;
    private final LongSupplier nanoClock;
    private Map<TopicPartition, Long> ends = Map.of();
    private Backlog backlog = Backlog.NONE;
    private long lastBusy;

    BacklogPolicy(Supplier<Map<TopicPartition, Long>> endsOfInput, LongSupplier nanoClock) {
        this.endsOfInput = endsOfInput;
        this.nanoClock = nanoClock;
    }

    /** @param offsets by partition, after a batch of {@code messages} */
    Backlog after(int messages, Map<Integer, Long> offsets) {
        boolean full = messages >= FULL_BATCH;
        if (full || backlog == Backlog.LARGE) {
            if (lag(offsets) <= FAR_BEHIND) {
                ends = endsOfInput.get();
            }
            if (lag(offsets) > FAR_BEHIND) {
                backlog = Backlog.LARGE;
                return backlog;
            }
        }
        backlog = full ? Backlog.SMALL : Backlog.NONE;
        return backlog;
    }

    void batchDone() {
        lastBusy = nanoClock.getAsLong();
    }

    /** Offsets that never bring a message, such as aborted ones, must not leave the estimate short of particles. */
    Backlog whileIdle() {
        if (backlog != Backlog.LARGE || nanoClock.getAsLong() - lastBusy >= SILENCE.toNanos()) {
            backlog = Backlog.NONE;
        }
        return backlog;
    }

    private long lag(Map<Integer, Long> offsets) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(
                        0, end.getValue() - offsets.getOrDefault(end.getKey().partition(), 0L)))
                .sum();
    }
}
