package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.Observation;
import java.util.EnumMap;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Joins one partition's observations by object, and sends a detection, revision or retraction when one is due. Whatever
 * fails in one object becomes a dead letter. No call to Kafka is inside a {@code try}, so that its failures never do.
 */
@SuppressWarnings("NullAway.Init")
@Internal
public // Kafka Streams calls init before anything else.
final class Assembler implements Processor<String, Observation, String, Outcome<byte[]>> {
    public static final String OBJECTS = "objects";
    public static final String REFITS = "refit-timers";
    public static final String EXPIRIES = "object-timers";

    private final AssemblySpec spec;
    private final MeasurementMaker maker;
    private final AssemblyListener listener;

    /** This partition's part in the listener's counts, to be taken back when the partition goes. */
    private final Map<Lack, Long> waiting = new EnumMap<>(Lack.class);

    private ProcessorContext<String, Outcome<byte[]>> context;
    private Outcome.Output<String, byte[]> output;
    private KeyValueStore<String, byte[]> objects;
    private Timers refits;
    private Timers expiries;

    public Assembler(AssemblySpec spec, AssemblyListener listener) {
        this.spec = spec;
        this.listener = listener;
        maker = new MeasurementMaker(spec, listener::warn);
    }

    @Override
    public void init(ProcessorContext<String, Outcome<byte[]>> taskContext) {
        context = taskContext;
        output = new Outcome.Output<>(context, listener);
        objects = context.getStateStore(OBJECTS);
        refits = new Timers(context, REFITS, this::assess);
        expiries = new Timers(context, EXPIRIES, this::expire);
        try (KeyValueIterator<String, byte[]> all = objects.all()) {
            all.forEachRemaining(stored -> recount(0, StoredBytes.flagsOf(stored.value)));
        }
    }

    @Override
    public void process(Record<String, Observation> record) {
        long now = context.currentSystemTimeMs();
        String key = record.key();
        StoredObject found = load(key);
        StoredObject stored = found == null ? StoredObject.NEW : found;
        StoredObject joined;
        byte[] bytes;
        try {
            joined = join(stored, record, now);
            bytes = joined.encode();
            if (bytes.length > StoredBytes.MAX_BYTES) {
                throw new InvalidDetectionException(
                        InvalidDetectionException.Reason.TOO_LARGE,
                        "its object would take %d bytes to store; the limit is %d"
                                .formatted(bytes.length, StoredBytes.MAX_BYTES));
            }
        } catch (InvalidDetectionException | RuntimeException failure) {
            output.rejectMessage(
                    key.getBytes(UTF_8), record.value().toJson(), record.timestamp(), AlertDecoder.faultOf(failure));
            return;
        }
        if (found == null) {
            expiries.set(now + spec.expiry().toMillis(), key);
        }
        if (joined.refitDue() && !stored.refitDue()) {
            refits.set(now + spec.refitDelay().toMillis(), key);
        }
        objects.put(key, bytes);
        recount(stored.lacks(), joined.lacks());
        listener.joined();
    }

    @Override
    public void close() {
        waiting.forEach((lack, count) -> listener.waiting(lack, -count));
        waiting.clear();
    }

    private StoredObject join(StoredObject stored, Record<String, Observation> record, long now)
            throws InvalidDetectionException {
        MergedObservations observed = stored.observed().with(record.value(), record.timestamp());
        int lacks = maker.lacks(observed);
        // A bandpass may have been added since, so even a repeat is worth a try.
        boolean news = !observed.equals(stored.observed()) || Lack.BANDPASS.isIn(stored.lacks());
        boolean worthAssessing = news && (lacks == 0 || stored.isPublished());
        return new StoredObject(
                news ? lacks : stored.lacks(), observed, stored.sent(), now, stored.refitDue() || worthAssessing);
    }

    /** A bad value becomes a dead letter. What can be saved of it is stored in its place, and assessed again. */
    private @Nullable StoredObject load(String key) {
        byte[] bytes = objects.get(key);
        if (bytes == null) {
            return null;
        }
        long now = context.currentSystemTimeMs();
        int lacks = StoredBytes.flagsOf(bytes);
        StoredObject mended;
        InvalidDetectionException fault;
        try {
            StoredObject stored = StoredObject.decode(bytes);
            MergedObservations dated = stored.observed().withPossibleDates(stored.lastSeen());
            if (dated.equals(stored.observed())) {
                return stored;
            }
            mended = new StoredObject(lacks, dated, stored.sent(), stored.lastSeen(), true);
            fault = new InvalidDetectionException(
                    InvalidDetectionException.Reason.OUT_OF_RANGE,
                    "an observation's time was no date in milliseconds since 1970; the object's last arrival now stands for it");
        } catch (InvalidDetectionException damage) {
            mended = new StoredObject(lacks, MergedObservations.EMPTY, "", now, true);
            fault = damage;
        }
        output.rejectStored(OBJECTS, key.getBytes(UTF_8), bytes, fault);
        objects.put(key, mended.encode());
        refits.set(now + spec.refitDelay().toMillis(), key);
        return mended;
    }

    private void assess(String key) {
        StoredObject stored = load(key);
        if (stored == null) {
            return;
        }
        MeasurementMaker.Result result = measure(key, stored);
        listener.assessed();
        Detection last = stored.lastSent();
        Measurement before = last == null ? null : last.measurement();
        Measurement after = result.measurement();
        String sent = stored.sent();
        if (after == null ? stored.isPublished() : before == null || MeasurementMaker.differMaterially(before, after)) {
            // By the clock, so that revisions still rise after an object has expired or the stores were reset.
            long now = context.currentSystemTimeMs();
            byte[] message = DetectionJson.write(new Detection(
                    ObjectId.fromKey(key), last == null ? now : Math.max(now, last.revision() + 1), after));
            output.pass(key, message, now);
            sent = new String(message, UTF_8);
            if (after == null) {
                expiries.set(now + spec.expiry().toMillis(), key);
            }
        }
        objects.put(key, new StoredObject(result.lacks(), stored.observed(), sent, stored.lastSeen(), false).encode());
        recount(stored.lacks(), result.lacks());
    }

    /** A measurement that cannot be made, or that no reader of detections would take, counts as a failed fit. */
    private MeasurementMaker.Result measure(String key, StoredObject stored) {
        try {
            MeasurementMaker.Result result = maker.assess(stored.observed());
            DetectionJson.read(
                    DetectionJson.write(
                            new Detection(ObjectId.fromKey(key), Detection.NO_REVISION, result.measurement())),
                    false);
            return result;
        } catch (InvalidDetectionException | RuntimeException failure) {
            output.rejectStored(OBJECTS, key.getBytes(UTF_8), stored.encode(), AlertDecoder.faultOf(failure));
            return new MeasurementMaker.Result(null, Lack.FIT.bit);
        }
    }

    private void expire(String key) {
        StoredObject stored = load(key);
        if (stored == null || stored.isPublished()) {
            return;
        }
        long now = context.currentSystemTimeMs();
        long end = stored.lastSeen() + spec.expiry().toMillis();
        // After a long outage, an object may be overdue for both its fit and its end.
        if (end > now || stored.refitDue()) {
            expiries.set(Math.max(end, now + spec.refitDelay().toMillis() + 1), key);
        } else {
            objects.delete(key);
            recount(stored.lacks(), 0);
        }
    }

    private void recount(int before, int after) {
        for (Lack lack : Lack.values()) {
            if (lack.isIn(before) != lack.isIn(after)) {
                long change = lack.isIn(after) ? 1 : -1;
                waiting.merge(lack, change, Long::sum);
                listener.waiting(lack, change);
            }
        }
    }
}
