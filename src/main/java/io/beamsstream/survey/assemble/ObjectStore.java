package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.processing.Outcome;
import io.beamsstream.survey.processing.StoredBytes;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition's objects, with a count of what they lack. A bad value becomes a dead letter, and what can be saved of it is kept. */
final class ObjectStore {
    final KeyValueStore<String, byte[]> values;

    private final Outcome.Output<String, Outgoing> output;
    private final Consumer<String> mended;

    /** This partition's part in the listener's counts, to be taken back when the partition goes. */
    private final Map<Lack, Long> waiting = new EnumMap<>(Lack.class);

    /** @param mended hears of each object that must be assessed again */
    ObjectStore(
            KeyValueStore<String, byte[]> values, Outcome.Output<String, Outgoing> output, Consumer<String> mended) {
        this.values = values;
        this.output = output;
        this.mended = mended;
        try (KeyValueIterator<String, byte[]> all = values.all()) {
            all.forEachRemaining(stored -> recount(0, StoredBytes.flagsOf(stored.value)));
        }
    }

    @Nullable
    StoredObject load(String key) {
        byte[] bytes = values.get(key);
        return bytes == null ? null : open(key, bytes);
    }

    StoredObject open(String key, byte[] bytes) {
        int lacks = StoredBytes.flagsOf(bytes);
        StoredObject saved;
        InvalidDetectionException fault;
        try {
            StoredObject stored = StoredObject.decode(bytes);
            MergedObservations dated = stored.observed().withPossibleDates(stored.lastSeen());
            if (dated.equals(stored.observed())) {
                return stored;
            }
            saved = new StoredObject(lacks, dated, stored.sent(), stored.lastSeen(), true);
            fault = new InvalidDetectionException(
                    InvalidDetectionException.Reason.OUT_OF_RANGE,
                    "an observation's time was no date in milliseconds since 1970; the object's last arrival now stands for it");
        } catch (InvalidDetectionException damage) {
            saved = new StoredObject(
                    lacks, MergedObservations.EMPTY, "", output.context().currentSystemTimeMs(), true);
            fault = damage;
        }
        output.rejectStored(Assembler.OBJECTS, key.getBytes(UTF_8), bytes, fault);
        values.put(key, saved.encode());
        mended.accept(key);
        return saved;
    }

    /** With null it deletes. */
    void replace(String key, StoredObject before, byte @Nullable [] after) {
        values.put(key, after);
        recount(before.lacks(), after == null ? 0 : StoredBytes.flagsOf(after));
    }

    void close() {
        waiting.forEach((lack, count) -> output.listener().waiting(lack, -count));
        waiting.clear();
    }

    private void recount(int before, int after) {
        for (Lack lack : Lack.values()) {
            if (lack.isIn(before) != lack.isIn(after)) {
                long change = lack.isIn(after) ? 1 : -1;
                waiting.merge(lack, change, Long::sum);
                output.listener().waiting(lack, change);
            }
        }
    }
}
