package io.beamsstream.survey;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import java.util.EnumMap;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Joins one partition's observations by object, and sends a detection, revision or retraction when one is due. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
final class Assembler implements Processor<String, Observation, String, byte[]> {
    static final String OBJECTS = "objects";
    static final String REFITS = "refit-timers";
    static final String EXPIRIES = "object-timers";

    private final AssemblySpec spec;
    private final Assessor assessor;
    private final AssemblyTopology.Listener listener;

    /** This partition's part in the listener's counts, to be taken back when the partition goes. */
    private final Map<Lack, Long> waiting = new EnumMap<>(Lack.class);

    private ProcessorContext<String, byte[]> context;
    private KeyValueStore<String, byte[]> objects;
    private Timers refits;
    private Timers expiries;

    Assembler(AssemblySpec spec, AssemblyTopology.Listener listener) {
        this.spec = spec;
        this.listener = listener;
        assessor = new Assessor(spec, listener::warn);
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
        byte[] stored = objects.get(record.key());
        ObjectFile file = stored == null ? ObjectFile.NEW : ObjectFile.decode(stored);
        if (stored == null) {
            expiries.set(now + spec.expiry().toMillis(), record.key());
        }
        Dossier dossier = file.dossier().with(record.value(), record.timestamp());
        int lacks = assessor.lacks(dossier);
        // A bandpass may have been added since, so even a repeat is worth a try.
        boolean news = !dossier.equals(file.dossier()) || Lack.BANDPASS.isIn(file.lacks());
        boolean worthAssessing = news && (lacks == 0 || file.isPublished());
        if (worthAssessing && !file.refitDue()) {
            refits.set(now + spec.refitDelay().toMillis(), record.key());
        }
        save(
                record.key(),
                file,
                new ObjectFile(
                        news ? lacks : file.lacks(), dossier, file.sent(), now, file.refitDue() || worthAssessing));
        listener.joined();
    }

    @Override
    public void close() {
        waiting.forEach((lack, count) -> listener.waiting(lack, -count));
        waiting.clear();
    }

    private void assess(String key) {
        byte[] stored = objects.get(key);
        if (stored == null) {
            return;
        }
        ObjectFile file = ObjectFile.decode(stored);
        Assessor.Verdict verdict = assessor.assess(file.dossier());
        listener.assessed();
        Detection last = file.lastSent();
        Measurement before = last == null ? null : last.measurement();
        Measurement after = verdict.measurement();
        String sent = file.sent();
        if (before == null ? after != null : after == null || Assessor.differMaterially(before, after)) {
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
        save(key, file, new ObjectFile(verdict.lacks(), file.dossier(), sent, file.lastSeen(), false));
    }

    private void expire(String key) {
        byte[] stored = objects.get(key);
        ObjectFile file = stored == null ? null : ObjectFile.decode(stored);
        if (file == null || file.isPublished()) {
            return;
        }
        long now = context.currentSystemTimeMs();
        long end = file.lastSeen() + spec.expiry().toMillis();
        // After a long outage, an object may be overdue for both its fit and its end.
        if (end > now || file.refitDue()) {
            expiries.set(Math.max(end, now + spec.refitDelay().toMillis() + 1), key);
        } else {
            objects.delete(key);
            recount(file.lacks(), 0);
        }
    }

    private void save(String key, ObjectFile before, ObjectFile after) {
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
