package io.beamsstream.stream.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Topic;
import io.beamsstream.stream.kafka.TopicReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Reads back what earlier writers left on the memberships topic, on a thread of its own, so that no estimate waits for it. */
final class PublishedMembershipReader implements AutoCloseable {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    /** Objects in later slots have come since, and so have nothing there. */
    final int slots;

    private final Catalog catalog;
    private final Map<String, float[]> probabilities = new HashMap<>();
    private final FutureTask<Boolean> reading;

    PublishedMembershipReader(KafkaAccess kafka, ClusterAdmin cluster, Catalog catalog, List<String> analyses) {
        this.catalog = catalog;
        slots = catalog.size();
        for (String analysis : analyses) {
            float[] none = new float[slots];
            Arrays.fill(none, Float.NaN);
            probabilities.put(analysis, none);
        }
        reading = new FutureTask<>(
                () -> {
                    try (TopicReader memberships = new TopicReader(kafka, cluster, Topic.MEMBERSHIPS)) {
                        memberships.readAll(records -> records.forEach(this::note));
                    }
                },
                true);
    }

    void start() {
        Thread thread = new Thread(reading, "beams-memberships");
        thread.setDaemon(true);
        thread.start();
    }

    /** Gives up an analysis's probabilities by slot, with NaN where the topic holds nothing. Null until they are all read. */
    float @Nullable [] take(String analysis) throws InterruptedException {
        if (!reading.isDone()) {
            return null;
        }
        try {
            reading.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException kafka ? kafka : new IllegalStateException(e.getCause());
        }
        return probabilities.remove(analysis);
    }

    @Override
    public void close() {
        reading.cancel(true);
    }

    private void note(ConsumerRecord<byte[], byte[]> record) {
        String[] key = (record.key() == null ? "" : new String(record.key(), UTF_8)).split("/", 2);
        float[] published = probabilities.get(key[0]);
        int slot = published == null || key.length < 2 ? -1 : catalog.slotOf(ObjectId.fromKey(key[1]));
        if (published != null && slot >= 0 && slot < slots) {
            published[slot] = record.value() == null ? Float.NaN : probabilityIn(record.value());
        }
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
