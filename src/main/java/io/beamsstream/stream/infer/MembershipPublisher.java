package io.beamsstream.stream.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.diagnostics.PosteriorRedshift;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.state.StateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Publishes one analysis's memberships: when an object arrives, when its probability has moved materially from the one
 * last published, and as a tombstone when it or the analysis leaves. The topic itself is the record of what was published.
 */
final class MembershipPublisher {
    /** Keeps a transaction short when a whole catalogue moves at once; the rest follow in later ones. */
    private static final int MAX_PER_TRANSACTION = 20_000;

    private final String topic;
    private final String analysis;
    private final Catalog catalog;
    private final double threshold;
    private final BitSet pending = new BitSet();

    /** By slot; NaN where the topic holds nothing. */
    private float[] published = new float[0];

    /** Slots below this wait, because it is not yet known what the topic holds for them. */
    private int unread;

    /** By slot, for the objects that were last published with one. */
    private final Map<Integer, PosteriorRedshift> publishedRedshifts = new HashMap<>();

    MembershipPublisher(ServiceSettings settings, String analysis, Catalog catalog, int unread) {
        this.unread = unread;
        this.analysis = analysis;
        this.catalog = catalog;
        topic = settings.kafka().name(Topic.MEMBERSHIPS);
        threshold = settings.membershipThreshold();
        makeRoom();
    }

    /** Takes what earlier writers left on the topic, by slot. */
    void resumeFrom(float[] earlier) {
        System.arraycopy(earlier, 0, published, 0, earlier.length);
        pending.set(0, earlier.length);
        unread = 0;
    }

    /** The next records to send. If they are not then committed, this publisher must be thrown away. */
    List<ProducerRecord<byte[], byte[]>> drain(Inference inference, Report report) {
        inference.collectTouched(analysis, pending);
        return drain(slot -> {
            double probability = inference.iaProbability(analysis, slot);
            PosteriorRedshift redshift = inference.redshift(analysis, slot);
            boolean used = !Double.isNaN(probability);
            if (used != Float.isNaN(published[slot])
                    && !(Math.abs(probability - published[slot]) >= threshold)
                    && !hasMoved(publishedRedshifts.get(slot), redshift)) {
                return null;
            }
            published[slot] = (float) probability;
            publishedRedshifts.compute(slot, (unused, before) -> redshift);
            ObjectNode membership = report.membership(catalog.at(slot), probability);
            double uncorrected = inference.uncorrectedIaProbability(analysis, slot);
            if (!Double.isNaN(uncorrected)) {
                membership.put(FittedModel.UNCORRECTED, uncorrected);
            }
            return record(
                    slot, used ? StateFormat.json(redshift == null ? membership : redshift.addTo(membership)) : null);
        });
    }

    /** The same for an analysis that no longer has memberships. It is done when it returns none. */
    List<ProducerRecord<byte[], byte[]>> withdraw() {
        return drain(slot -> Float.isNaN(published[slot]) ? null : record(slot, null));
    }

    private List<ProducerRecord<byte[], byte[]>> drain(IntFunction<@Nullable ProducerRecord<byte[], byte[]>> recordOf) {
        makeRoom();
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        // Newest first, so that arrivals do not wait behind a backlog.
        for (int slot = pending.length() - 1;
                slot >= unread && records.size() < MAX_PER_TRANSACTION;
                slot = pending.previousSetBit(slot)) {
            pending.clear(slot);
            ProducerRecord<byte[], byte[]> record = recordOf.apply(slot);
            if (record != null) {
                records.add(record);
            }
        }
        return records;
    }

    private ProducerRecord<byte[], byte[]> record(int slot, byte @Nullable [] value) {
        return new ProducerRecord<>(
                topic, (analysis + "/" + catalog.at(slot).object().key()).getBytes(UTF_8), value);
    }

    /** By a quarter of its error, or between being fitted and being known. */
    private static boolean hasMoved(@Nullable PosteriorRedshift before, @Nullable PosteriorRedshift after) {
        return (before == null || after == null)
                ? (before == null) != (after == null)
                : Math.abs(after.mean() - before.mean()) > after.sd() / 4;
    }

    private void makeRoom() {
        int known = published.length;
        if (known < catalog.size()) {
            published = Arrays.copyOf(published, catalog.size() + catalog.size() / 8);
            Arrays.fill(published, known, published.length, Float.NaN);
        }
    }
}
