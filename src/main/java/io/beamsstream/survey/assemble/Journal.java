package io.beamsstream.survey.assemble;

import io.beamsstream.survey.Observation;
import io.beamsstream.survey.processing.StoredBytes;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Holds the small observations of a large object until its next fit, so that each costs the same however long its light curve is.
 * An object's journal is open while its marker is there.
 */
final class Journal {
    /** The components' names are part of the stored format. */
    record Entry(long timestamp, Observation observation) {}

    /** An object is rewritten at once while it is no larger than this, and four times the observation. */
    private static final int SMALL_BYTES = 16 << 10;

    private static final byte[] MARKER = {1};

    private final KeyValueStore<String, byte[]> store;

    Journal(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    static boolean isWorthOpening(int storedBytes, Observation seen) {
        return storedBytes > SMALL_BYTES && storedBytes > SMALL_BYTES + 4 * seen.toJson().length;
    }

    boolean isOpen(String object) {
        return store.get(markerOf(object)) != null;
    }

    void open(String object) {
        store.put(markerOf(object), MARKER);
    }

    /** Its key is its digest, since neither order nor repeats matter. */
    void append(String object, Entry entry) {
        byte[] bytes = StoredBytes.encode(0, entry, StoredBytes.FIRST_VERSION);
        store.put(markerOf(object) + UUID.nameUUIDFromBytes(bytes), bytes);
    }

    /** Empties and closes it. */
    List<Entry> take(String object) {
        if (!isOpen(object)) {
            return List.of();
        }
        String marker = markerOf(object);
        List<KeyValue<String, byte[]>> stored = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all = store.range(marker, marker + "~")) {
            all.forEachRemaining(stored::add);
        }
        stored.forEach(each -> store.put(each.key, null));
        return stored.stream()
                .filter(each -> !each.key.equals(marker))
                .map(each -> StoredBytes.decodeSound(each.value, Entry.class))
                .toList();
    }

    /** With its length first, so that no object's keys begin with another's marker. */
    private static String markerOf(String object) {
        return object.length() + "/" + object + "/";
    }
}
