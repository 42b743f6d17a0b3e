package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.AssemblyTopology;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.Observation;
import java.util.EnumMap;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Joins one partition's observations by object, and sends a detection, revision or retraction when one is due. */
@SuppressWarnings("NullAway.Init")
@Internal
public // Kafka Streams calls init before anything else.
final class Assembler implements Processor<String, Observation, String, byte[]> {
    public static final String OBJECTS = "objects";
    public static final String REFITS = "refit-timers";
    public static final String EXPIRIES = "object-timers";

    private final AssemblySpec spec;
    private final MeasurementMaker maker;
    private final AssemblyTopology.Listener listener;

    /** This partition's part in the listener's counts, to be taken back when the partition goes. */
    private final Map<Lack, Long> waiting = new EnumMap<>(Lack.class);

    private ProcessorContext<String, byte[]> context;
    private KeyValueStore<String, byte[]> objects;
    private Timers refits;
    private Timers expiries;

    public Assembler(AssemblySpec spec, AssemblyTopology.Listener listener) {
        this.spec = spec;
        this.listener = listener;
        maker = new MeasurementMaker(spec, listener::warn);
    }

    @Override
    public void init(ProcessorContext<String, byte[]> taskContext) {
        context = taskContext;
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
        byte[] bytes = objects.get(record.key());
        StoredObject stored = bytes == null ? StoredObject.NEW : StoredObject.decode(bytes);
        if (bytes == null) {
            expiries.set(now + spec.expiry().toMillis(), record.key());
        }
        MergedObservations observed = stored.observed().with(record.value(), record.timestamp());
        int lacks = maker.lacks(observed);
        // A bandpass may have been added since, so even a repeat is worth a try.
        boolean news = !observed.equals(stored.observed()) || Lack.BANDPASS.isIn(stored.lacks());
        boolean worthAssessing = news && (lacks == 0 || stored.isPublished());
        if (worthAssessing && !stored.refitDue()) {
            refits.set(now + spec.refitDelay().toMillis(), record.key());
        }
        save(
                record.key(),
                stored,
                new StoredObject(
                        news ? lacks : stored.lacks(),
                        observed,
                        stored.sent(),
                        now,
                        stored.refitDue() || worthAssessing));
        listener.joined();
    }

    @Override
    public void close() {
        waiting.forEach((lack, count) -> listener.waiting(lack, -count));
        waiting.clear();
    }

    private void assess(String key) {
        byte[] bytes = objects.get(key);
        if (bytes == null) {
            return;
        }
        StoredObject stored = StoredObject.decode(bytes);
        MeasurementMaker.Result result = maker.assess(stored.observed());
        listener.assessed();
        Detection last = stored.lastSent();
        Measurement before = last == null ? null : last.measurement();
        Measurement after = result.measurement();
        String sent = stored.sent();
        if (before == null ? after != null : after == null || MeasurementMaker.differMaterially(before, after)) {
            // By the clock, so that revisions still rise after an object has expired or the stores were reset.
            long now = context.currentSystemTimeMs();
            byte[] message = DetectionJson.write(new Detection(
                    ObjectId.fromKey(key), last == null ? now : Math.max(now, last.revision() + 1), after));
            context.forward(new Record<>(key, message, now));
            sent = new String(message, UTF_8);
            if (after == null) {
                expiries.set(now + spec.expiry().toMillis(), key);
            }
        }
        save(key, stored, new StoredObject(result.lacks(), stored.observed(), sent, stored.lastSeen(), false));
    }

    private void expire(String key) {
        byte[] bytes = objects.get(key);
        StoredObject stored = bytes == null ? null : StoredObject.decode(bytes);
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

    private void save(String key, StoredObject before, StoredObject after) {
        objects.put(key, after.encode());
        recount(before.lacks(), after.lacks());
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
