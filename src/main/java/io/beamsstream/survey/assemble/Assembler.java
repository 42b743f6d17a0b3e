package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.processing.AssemblyListener;
import io.beamsstream.survey.processing.Outcome;
import io.beamsstream.survey.zones.Registration;
import io.beamsstream.survey.zones.ZoneAnswer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Joins one partition's observations by object, and sends a detection, revision or retraction when one is due. Whatever
 * fails in one object becomes a dead letter. No call to Kafka is inside a {@code try}, so that its failures never do.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
@Internal
public final class Assembler implements Processor<String, ObjectMessage, String, Outcome<Outgoing>> {
    public static final String OBJECTS = "objects";
    public static final String REFITS = "refit-timers";
    public static final String EXPIRIES = "object-timers";
    public static final String JOURNAL = "journal";
    public static final String SURROUNDINGS = "surroundings";

    /** The usual α and β, by which the errors of two surveys' distances are compared. */
    private static final double ALPHA = 0.15;

    private static final double BETA = 3.1;

    private final AssemblySpec spec;
    private final boolean hasZones;
    private final MeasurementMaker maker;
    private final AssemblyListener listener;

    private ProcessorContext<String, Outcome<Outgoing>> context;
    private Outcome.Output<String, Outgoing> output;
    private ObjectStore objects;
    private Journal journal;
    private SurroundingsKeeper surroundings;
    private Timers refits;
    private Timers expiries;

    /** @param hasZones whether anything will answer an object that tells its position */
    public Assembler(AssemblySpec spec, boolean hasZones, AssemblyListener listener) {
        this.spec = spec;
        this.hasZones = hasZones;
        this.listener = listener;
        maker = new MeasurementMaker(spec, listener::warn);
    }

    @Override
    public void init(ProcessorContext<String, Outcome<Outgoing>> taskContext) {
        context = taskContext;
        output = new Outcome.Output<>(context, listener);
        refits = new Timers(context, REFITS, this::assess);
        expiries = new Timers(context, EXPIRIES, this::expire);
        objects = new ObjectStore(context.getStateStore(OBJECTS), output, this::assessLater);
        journal = new Journal(context.getStateStore(JOURNAL));
        surroundings = new SurroundingsKeeper(context.getStateStore(SURROUNDINGS), output, refits, spec, hasZones);
        if (hasZones) {
            // An older release may have run this task since, and spent the timer of an open journal.
            var unused = new Sweep(context, objects.values, key -> {
                if (journal.isOpen(key) || surroundings.isOutdated(surroundings.load(key))) {
                    assessLater(key);
                }
            });
        }
    }

    @Override
    public void process(Record<String, ObjectMessage> record) {
        ZoneAnswer answer = record.value().answer();
        if (answer == null) {
            observe(
                    record.key(),
                    new Journal.Entry(
                            record.timestamp(),
                            Objects.requireNonNull(record.value().observation())));
        } else if (surroundings.hear(answer)) {
            refits.set(context.currentSystemTimeMs(), record.key());
        }
    }

    @Override
    public void close() {
        objects.close();
    }

    private void observe(String key, Journal.Entry entry) {
        if (!journal.isOpen(key)) {
            byte[] bytes = objects.values.get(key);
            if (bytes == null || !Journal.isWorthOpening(bytes.length, entry.observation())) {
                join(key, bytes == null ? null : objects.open(key, bytes), entry);
                return;
            }
            journal.open(key);
            assessLater(key);
        }
        journal.append(key, entry);
        listener.joined();
    }

    private void join(String key, @Nullable StoredObject found, Journal.Entry entry) {
        long now = context.currentSystemTimeMs();
        StoredObject stored = found == null ? StoredObject.NEW : found;
        Surroundings around = found == null ? surroundings.upToDate(Surroundings.NONE) : surroundings.load(key);
        boolean news;
        StoredObject joined;
        byte[] bytes;
        byte[] listing;
        try {
            MergedObservations observed = stored.observed().with(entry.observation(), entry.timestamp());
            KnownObject known = KnownObject.of(observed, around, spec.sky());
            int lacks = maker.lacks(known.observed());
            // A bandpass may have been added since, so even a repeat is worth a try.
            news = found == null || !observed.equals(stored.observed()) || Lack.BANDPASS.isIn(stored.lacks());
            boolean published = stored.isPublished();
            boolean moved = hasZones && !surroundings.isRegisteredAt(around, observed.position());
            joined = new StoredObject(
                    news ? lacks : stored.lacks(),
                    observed,
                    stored.sent(),
                    now,
                    stored.refitDue() || (news && (lacks == 0 || published || moved)));
            bytes = joined.encodeWithinLimit();
            listing = published ? null : WaitingMessage.of(key, known, spec.classifiers(), lacks, "");
        } catch (InvalidDetectionException | RuntimeException failure) {
            reject(key, entry, failure);
            return;
        }
        if (found == null) {
            expiries.set(now + spec.expiry().toMillis(), key);
        }
        if (joined.refitDue() && !stored.refitDue()) {
            assessLater(key);
        }
        objects.replace(key, stored, bytes);
        Surroundings listed = news ? surroundings.list(key, around, listing) : around;
        if (!listed.equals(around)) {
            surroundings.save(key, listed);
        }
        listener.joined();
    }

    /** All at once, or in halves until the observations that cannot be taken are found. */
    private StoredObject joinAll(String key, StoredObject stored, List<Journal.Entry> entries) {
        if (entries.isEmpty()) {
            return stored;
        }
        try {
            StoredObject joined = new StoredObject(
                    stored.lacks(),
                    stored.observed().withAll(entries),
                    stored.sent(),
                    context.currentSystemTimeMs(),
                    true);
            joined.encodeWithinLimit();
            return joined;
        } catch (InvalidDetectionException | RuntimeException failure) {
            int half = entries.size() / 2;
            if (half == 0) {
                output.rejectStored(
                        JOURNAL,
                        key.getBytes(UTF_8),
                        entries.get(0).observation().toJson(),
                        AlertDecoder.faultOf(failure));
                return stored;
            }
            return joinAll(key, joinAll(key, stored, entries.subList(0, half)), entries.subList(half, entries.size()));
        }
    }

    private void reject(String key, Journal.Entry entry, Exception failure) {
        output.rejectMessage(
                key.getBytes(UTF_8), entry.observation().toJson(), entry.timestamp(), AlertDecoder.faultOf(failure));
    }

    private void assessLater(String key) {
        refits.set(context.currentSystemTimeMs() + spec.refitDelay().toMillis(), key);
    }

    private void assess(String key) {
        StoredObject found = objects.load(key);
        if (found == null) {
            return;
        }
        StoredObject stored = joinAll(key, found, journal.take(key));
        Position position = hasZones ? stored.observed().position() : null;
        Surroundings around = surroundings.load(key);
        Registration last = around.registration();
        around = surroundings.upToDate(
                surroundings.register(key, around, position, last == null ? null : last.claim(), stored.lastSeen()));
        MeasurementMaker.Result result = measure(key, stored, around);
        String sent = stored.sent();
        if (around.askAgain() == 0) {
            Registration.Claim claim = claimOf(key, result.measurement());
            around = surroundings.register(key, around, position, claim, stored.lastSeen());
            Optional<Registration.Claim> twin = claim == null ? Optional.empty() : around.displacing(claim);
            if (twin.isPresent()) {
                result = result.withheld(
                        Lack.DUPLICATE,
                        "it is the same supernova as " + twin.get().object());
            }
            sent = publish(key, stored, result);
        }
        StoredObject assessed = new StoredObject(result.lacks(), stored.observed(), sent, stored.lastSeen(), false);
        objects.replace(key, found, assessed.encode());
        byte[] listing = assessed.isPublished()
                ? null
                : WaitingMessage.of(key, result.known(), spec.classifiers(), result.lacks(), result.reason());
        surroundings.save(key, surroundings.list(key, around, listing));
    }

    /** A measurement that cannot be made, or that no reader of detections would take, counts as a failed fit. */
    private MeasurementMaker.Result measure(String key, StoredObject stored, Surroundings around) {
        MeasurementMaker.Result result;
        try {
            KnownObject known = KnownObject.of(stored.observed(), around, spec.sky());
            if (around.askAgain() > 0) {
                return new MeasurementMaker.Result(known, null, maker.lacks(known.observed()) | Lack.MATCH.bit, "");
            }
            result = maker.assess(ObjectId.fromKey(key).survey(), known);
            DetectionJson.read(
                    DetectionJson.write(
                            new Detection(ObjectId.fromKey(key), Detection.NO_REVISION, result.measurement())),
                    false);
        } catch (InvalidDetectionException | RuntimeException failure) {
            InvalidDetectionException fault = AlertDecoder.faultOf(failure);
            output.rejectStored(OBJECTS, key.getBytes(UTF_8), stored.encode(), fault);
            result = new MeasurementMaker.Result(
                    new KnownObject(stored.observed(), null, ""),
                    null,
                    Lack.FIT.bit,
                    String.valueOf(fault.getMessage()));
        }
        listener.assessed();
        return result;
    }

    /** Returns the last detection that has been sent. */
    private @Nullable String publish(String key, StoredObject stored, MeasurementMaker.Result result) {
        Measurement after = result.measurement();
        Detection last = stored.lastSent();
        Measurement before = last == null ? null : last.measurement();
        if (after == null ? !stored.isPublished() : before != null && !Revisions.differMaterially(before, after)) {
            return stored.sent();
        }
        // By the clock, so that revisions still rise after an object has expired or the stores were reset.
        long now = context.currentSystemTimeMs();
        byte[] message = DetectionJson.write(
                new Detection(ObjectId.fromKey(key), last == null ? now : Math.max(now, last.revision() + 1), after));
        output.pass(key, new Outgoing(Outgoing.Destination.DETECTIONS, message), now);
        Function<ObjectId, ObjectNode> picture = result.picture();
        if (picture != null || (before != null && before.salt() != null)) {
            byte[] curve = picture == null
                    ? null
                    : picture.apply(ObjectId.fromKey(key)).toString().getBytes(UTF_8);
            output.pass(key, new Outgoing(Outgoing.Destination.LIGHT_CURVES, curve), now);
        }
        if (after == null) {
            expiries.set(now + spec.expiry().toMillis(), key);
        }
        return new String(message, UTF_8);
    }

    private static Registration.@Nullable Claim claimOf(String key, @Nullable Measurement measurement) {
        if (measurement == null) {
            return null;
        }
        SaltFit fit = measurement.salt();
        return new Registration.Claim(
                key, measurement.mjd(), fit == null ? measurement.muErr() : Math.sqrt(fit.variance(ALPHA, BETA)));
    }

    /** A duplicate stays, because it would be the detection if its twin were withdrawn. */
    private void expire(String key) {
        StoredObject stored = objects.load(key);
        if (stored == null || stored.isPublished()) {
            return;
        }
        long now = context.currentSystemTimeMs();
        long end = Lack.DUPLICATE.isIn(stored.lacks())
                ? now + spec.expiry().toMillis()
                : stored.lastSeen() + spec.expiry().toMillis();
        // After a long outage, an object may be overdue for both its fit and its end.
        if (end > now || stored.refitDue() || journal.isOpen(key)) {
            expiries.set(Math.max(end, now + spec.refitDelay().toMillis() + 1), key);
        } else {
            objects.replace(key, stored, null);
            surroundings.forget(key);
        }
    }
}
