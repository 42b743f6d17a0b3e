package io.beamsstream.stream.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.TopicReader;
import io.beamsstream.stream.state.StateFormat;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Reads back what earlier writers left on the compacted topics, on a thread of its own, so that no estimate waits for it. Only
 * the topics can tell: a snapshot skips the old state records, and nothing lists the analyses that were dropped long ago.
 */
final class EarlierOutputs implements AutoCloseable {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    /**
     * @param memberships for each analysis that has any, the probabilities by slot, with NaN where the topic holds nothing
     * @param resultKeys as {@link #readResultKeys} gives them
     */
    record Found(Map<String, float[]> memberships, Set<String> resultKeys) {}

    /** Objects in later slots have come since, and so have no membership there. */
    final int slots;

    private final KafkaAccess kafka;
    private final ClusterAdmin cluster;
    private final Catalog catalog;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(ServiceThreads.named("earlier-outputs"));
    private @Nullable Future<Found> reading;

    EarlierOutputs(KafkaAccess kafka, ClusterAdmin cluster, Catalog catalog) {
        this.kafka = kafka;
        this.cluster = cluster;
        this.catalog = catalog;
        slots = catalog.size();
    }

    void start() {
        reading = thread.submit(() -> new Found(readMemberships(), readResultKeys()));
    }

    /** Null until everything has been read, and again once it has been taken. */
    @Nullable
    Found take() throws InterruptedException {
        Future<Found> read = reading;
        if (read == null || !read.isDone()) {
            return null;
        }
        reading = null;
        try {
            return read.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException failure ? failure : new IllegalStateException(e.getCause());
        }
    }

    /** The keys of the state topic that hold a posterior's results. It reads them on the caller's thread. */
    Set<String> readResultKeys() {
        Set<String> keys = new TreeSet<>();
        read(Topic.STATE, (key, value) -> {
            if (value == null) {
                keys.remove(key);
            } else if (StateFormat.posteriorOf(key) != null) {
                keys.add(key);
            }
        });
        return keys;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private Map<String, float[]> readMemberships() {
        Map<String, float[]> memberships = new HashMap<>();
        read(Topic.MEMBERSHIPS, (key, value) -> {
            String[] parts = key.split("/", 2);
            int slot = parts.length < 2 ? -1 : catalog.slotOf(ObjectId.fromKey(parts[1]));
            if (slot >= 0 && slot < slots) {
                memberships.computeIfAbsent(parts[0], unused -> noProbabilities())[slot] =
                        value == null ? Float.NaN : probabilityIn(value);
            }
        });
        return memberships;
    }

    private void read(Topic topic, BiConsumer<String, byte @Nullable []> action) {
        try (TopicReader reader = new TopicReader(kafka, cluster, topic)) {
            reader.readAll(records -> records.forEach(record ->
                    action.accept(record.key() == null ? "" : new String(record.key(), UTF_8), record.value())));
        }
    }

    private float[] noProbabilities() {
        float[] none = new float[slots];
        Arrays.fill(none, Float.NaN);
        return none;
    }

    private static float probabilityIn(byte[] membership) {
        try (JsonParser parser = JSON.createParser(membership)) {
            while (parser.nextValue() != null) {
                if ("posteriorPIa".equals(parser.currentName())) {
                    return parser.getFloatValue();
                }
            }
            return Float.NaN;
        } catch (IOException notOurs) {
            return Float.NaN;
        }
    }
}
