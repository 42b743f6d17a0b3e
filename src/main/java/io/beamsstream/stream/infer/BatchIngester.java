package io.beamsstream.stream.infer;

import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Inference;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.kafka.DeadLetters;
import io.beamsstream.stream.monitor.InferenceMetrics;
import io.beamsstream.stream.state.StateFormat;
import io.beamsstream.stream.state.StoredState;
import io.beamsstream.survey.AvroDetections;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Takes messages into the catalogue, and says what must be written for each: its object's state, or a dead letter. */
final class BatchIngester {
    /** What became of one batch, with counts by outcome and by reason. */
    record Ingested(
            List<ProducerRecord<byte[], byte[]>> records, Map<String, Long> messages, Map<String, Long> deadLetters) {}

    private final Inference inference;
    private final StoredState state;
    private final StateFormat format;
    private final DeadLetters deadLetters;
    private final boolean needsProbability;
    private final int maxObjects;
    private final IdClashes clashes = new IdClashes();

    BatchIngester(
            ServiceSettings settings,
            Inference inference,
            StoredState state,
            StateFormat format,
            DeadLetters deadLetters) {
        this.inference = inference;
        this.state = state;
        this.format = format;
        this.deadLetters = deadLetters;
        needsProbability = AnalysisSpec.allNeedProbability(settings.analyses());
        maxObjects = settings.maxObjects();
    }

    Ingested take(Iterable<ConsumerRecord<byte[], byte[]>> batch) {
        Ingested ingested = new Ingested(new ArrayList<>(), new TreeMap<>(), new TreeMap<>());
        Map<ObjectId, Detection> changed = new LinkedHashMap<>();
        for (ConsumerRecord<byte[], byte[]> message : batch) {
            try {
                ingested.messages.merge(take(message, changed), 1L, Long::sum);
            } catch (InvalidDetectionException fault) {
                ingested.records.add(deadLetters.of(message, fault));
                ingested.deadLetters.merge(fault.reason().toString(), 1L, Long::sum);
            }
        }
        changed.forEach(
                (object, detection) -> ingested.records.add(format.object(detection, state.keys.aliasOf(object))));
        state.changesSinceSnapshot += changed.size();
        return ingested;
    }

    /** Returns the outcome's name. */
    private String take(ConsumerRecord<byte[], byte[]> message, Map<ObjectId, Detection> changed)
            throws InvalidDetectionException {
        Detection detection = read(message);
        requireRoom(detection);
        requireRoomForSystematics(detection);
        Detection earlier = state.catalog.get(detection.object());
        Catalog.Outcome outcome = inference.offer(detection);
        if (earlier != null && outcome == Catalog.Outcome.REPLACED) {
            clashes.note(earlier, detection);
        }
        Detection held = state.catalog.get(detection.object());
        if (held != null && outcome != Catalog.Outcome.STALE) {
            boolean newAlias = state.keys.note(held.object(), message.key());
            if (newAlias || outcome.changedCatalog()) {
                // The catalogue drops unused extra fields, and the state must keep them for a later cut.
                changed.put(held.object(), new Detection(held.object(), held.revision(), detection.measurement()));
            }
        }
        return earlier == null && detection.measurement() == null
                ? InferenceMetrics.UNKNOWN_RETRACTION
                : outcome.toString();
    }

    private Detection read(ConsumerRecord<byte[], byte[]> message) throws InvalidDetectionException {
        if (message.value() != null) {
            return AvroDetections.readEitherForm(message.value(), needsProbability);
        }
        if (message.key() == null) {
            throw new InvalidDetectionException(
                    Reason.MISSING_FIELD, "a tombstone needs a key, such as survey/id, to say what to remove");
        }
        return Detection.retraction(state.keys.resolve(message.key()));
    }

    /** A pattern makes a parameter of every name, so no stream may bring names without end. */
    private void requireRoomForSystematics(Detection detection) throws InvalidDetectionException {
        Set<String> held = state.catalog.systematics();
        if (held.containsAll(detection.shifts().systematics())) {
            return;
        }
        int all = state.catalog.systematicsWith(detection);
        if (all > Math.max(held.size(), Shifts.MAX_SYSTEMATICS)) {
            throw new InvalidDetectionException(
                    Reason.CATALOGUE_FULL, Shifts.tooMany("with this object the catalogue would have", all));
        }
    }

    private void requireRoom(Detection detection) throws InvalidDetectionException {
        boolean takesNoSlot = detection.measurement() == null && detection.revision() == Detection.NO_REVISION;
        if (state.catalog.size() >= maxObjects && !takesNoSlot && state.catalog.slotOf(detection.object()) < 0) {
            throw new InvalidDetectionException(
                    Reason.CATALOGUE_FULL,
                    "the catalogue holds its limit of " + maxObjects
                            + " objects; raise beams.max-objects and send this again");
        }
    }
}
