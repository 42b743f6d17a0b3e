package io.beamsstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Publishes one analysis's memberships: when an object arrives, when its probability has moved materially from the one
 * last published, and as a tombstone when it leaves. The topic itself is the record of what was published.
 */
final class MembershipFeed {
    /** Keeps a transaction short when a whole catalogue moves at once; the rest follow in later ones. */
    private static final int MAX_PER_TRANSACTION = 20_000;

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private final String topic;
    private final String analysis;
    private final Catalog catalog;
    private final double threshold;
    private final BitSet pending = new BitSet();

    /** By slot; NaN where the topic holds nothing. */
    private float[] published = new float[0];

    MembershipFeed(ServiceSettings settings, String analysis, Catalog catalog) {
        this.analysis = analysis;
        this.catalog = catalog;
        topic = settings.kafka().name(Topic.MEMBERSHIPS);
        threshold = settings.membershipThreshold();
        makeRoom();
    }

    /** Takes note of a record that is already on the topic. */
    void recall(ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        int slot = key.startsWith(analysis + "/")
                ? catalog.slotOf(ObjectId.fromKey(key.substring(analysis.length() + 1)))
                : -1;
        if (slot < 0) {
            return;
        }
        try {
            published[slot] = record.value() == null ? Float.NaN : probabilityIn(record.value());
        } catch (IOException notOurs) {
            published[slot] = Float.NaN;
        }
    }

    boolean hasPending() {
        return !pending.isEmpty();
    }

    /** The next records to send. If they are not then committed, this feed must be thrown away. */
    List<ProducerRecord<byte[], byte[]>> drain(Inference inference, Report report) {
        makeRoom();
        inference.collectTouched(analysis, pending);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        // Newest first, so that arrivals do not wait behind a backlog.
        for (int slot = pending.length() - 1;
                slot >= 0 && records.size() < MAX_PER_TRANSACTION;
                slot = pending.previousSetBit(slot)) {
            pending.clear(slot);
            double probability = inference.iaProbability(analysis, slot);
            boolean used = !Double.isNaN(probability);
            if (used == Float.isNaN(published[slot]) || Math.abs(probability - published[slot]) >= threshold) {
                Detection detection = catalog.at(slot);
                byte[] key = (analysis + "/" + detection.object().key()).getBytes(UTF_8);
                records.add(new ProducerRecord<>(
                        topic, key, used ? StateFormat.json(report.membership(detection, probability)) : null));
                published[slot] = (float) probability;
            }
        }
        return records;
    }

    private static float probabilityIn(byte[] membership) throws IOException {
        try (JsonParser parser = JSON.createParser(membership)) {
            while (parser.nextValue() != null) {
                if ("posteriorPIa".equals(parser.currentName())) {
                    return parser.getFloatValue();
                }
            }
            return Float.NaN;
        }
    }

    private void makeRoom() {
        int known = published.length;
        if (known < catalog.size()) {
            published = Arrays.copyOf(published, catalog.size() + catalog.size() / 8);
            Arrays.fill(published, known, published.length, Float.NaN);
        }
    }
}
