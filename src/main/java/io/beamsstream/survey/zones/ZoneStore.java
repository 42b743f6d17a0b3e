package io.beamsstream.survey.zones;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.processing.StoredBytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What the zones of one partition hold, to be found by position. Every value has {@code ra} and {@code dec}. */
final class ZoneStore {
    record Entry(String key, JsonNode value) {
        Position position() {
            return new Position(value.path("ra").asDouble(), value.path("dec").asDouble());
        }
    }

    private final KeyValueStore<String, byte[]> store;

    ZoneStore(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    /** With null it deletes. Returns what the key held before. */
    @Nullable
    Entry put(String key, @Nullable JsonNode value) {
        byte[] before = store.get(key);
        store.put(key, value == null ? null : StoredBytes.encode(0, value, StoredBytes.FIRST_VERSION));
        return before == null ? null : open(key, before);
    }

    /** Those within a circle, among so many keys at most. Only the values of the names that are wanted are read. */
    List<Entry> around(
            int zone, ZoneKey.Kind kind, Position centre, double arcseconds, int most, Predicate<String> wanted) {
        List<Entry> found = new ArrayList<>();
        for (KeyValue<String, String> range : ZoneKey.ranges(zone, kind, centre, arcseconds)) {
            try (KeyValueIterator<String, byte[]> stored = store.range(range.key, range.value)) {
                for (int seen = 0; seen < most && stored.hasNext(); seen++) {
                    KeyValue<String, byte[]> next = stored.next();
                    Entry entry = wanted.test(ZoneKey.nameOf(next.key)) ? open(next.key, next.value) : null;
                    if (entry != null && centre.arcsecondsTo(entry.position()) < arcseconds) {
                        found.add(entry);
                    }
                }
            }
        }
        return found;
    }

    private static Entry open(String key, byte[] stored) {
        return new Entry(key, StoredBytes.decodeSound(stored, JsonNode.class));
    }
}
