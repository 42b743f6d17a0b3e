package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.processing.AssemblyListener;
import io.beamsstream.survey.processing.Outcome;
import io.beamsstream.survey.processing.StoredBytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Finds the object for an observation that names only a source, as ELAsTiCC's classifications do. Either may come first:
 * the alert that links the source to its object, or the observation, which then waits.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
@Internal
public final class SourceResolver implements Processor<String, Observation, String, Outcome<Observation>> {
    public static final String SOURCES = "sources";
    public static final String EXPIRIES = "source-timers";

    /** Only the latest of each kind of statement would count, so a few are enough, and they bound the stored value. */
    private static final int MAX_PARKED = 16;

    private static final Source UNKNOWN = new Source(null, null, List.of());

    /** The components' names are part of the stored format. */
    private record Source(@Nullable String id, @Nullable Double mjd, List<Parked> parked) {
        Source {
            parked = List.copyOf(parked);
        }

        /** The flags say whether it is still waiting for its alert. */
        byte[] encode() {
            return StoredBytes.encode(
                    id == null ? 1 : 0,
                    this,
                    parks(Field.CLASSIFIER.toString())
                            ? 3
                            : parks("subsurvey", "badEpochs", ObservationJson.QUANTILES) ? 2 : 1);
        }

        private boolean parks(String... fields) {
            return parked.stream().anyMatch(each -> Stream.of(fields).anyMatch(each.observation::has));
        }
    }

    private record Parked(long timestamp, JsonNode observation) {
        Parked {
            Objects.requireNonNull(observation);
        }
    }

    private final Duration expiry;
    private final AssemblyListener listener;
    private long unresolved;
    private ProcessorContext<String, Outcome<Observation>> context;
    private Outcome.Output<String, Observation> output;
    private KeyValueStore<String, byte[]> sources;
    private Timers expiries;

    public SourceResolver(Duration expiry, AssemblyListener listener) {
        this.expiry = expiry;
        this.listener = listener;
    }

    @Override
    public void init(ProcessorContext<String, Outcome<Observation>> taskContext) {
        context = taskContext;
        output = new Outcome.Output<>(context, listener);
        sources = context.getStateStore(SOURCES);
        expiries = new Timers(context, EXPIRIES, key -> store(key, null));
        try (var all = sources.all()) {
            all.forEachRemaining(stored -> recount(StoredBytes.flagsOf(stored.value)));
        }
    }

    @Override
    public void process(Record<String, Observation> record) {
        byte[] stored = sources.get(record.key());
        Source source = stored == null ? UNKNOWN : open(record.key(), stored);
        if (stored == null) {
            expiries.set(context.currentSystemTimeMs() + expiry.toMillis(), record.key());
        }
        Observation seen = record.value();
        if (seen.id() != null) {
            for (Parked parked : source.parked) {
                unpark(record.key(), parked, seen.id(), seen.mjd());
            }
            store(record.key(), new Source(seen.id(), seen.mjd(), List.of()));
        } else if (source.id != null) {
            pass(seen.about(source.id, source.mjd), record.timestamp());
        } else {
            List<Parked> parked = new ArrayList<>(source.parked);
            parked.add(new Parked(record.timestamp(), ObservationJson.JSON.valueToTree(seen)));
            while (parked.size() > MAX_PARKED
                    || new Source(null, null, parked).encode().length > StoredBytes.MAX_BYTES) {
                parked.remove(0);
            }
            store(record.key(), new Source(null, null, parked));
        }
    }

    @Override
    public void close() {
        recount(-unresolved);
    }

    private void pass(Observation resolved, long timestamp) {
        output.pass(resolved.objectKey(), resolved, timestamp);
    }

    private void store(String key, @Nullable Source source) {
        byte[] before = sources.get(key);
        int waiting = source == null || source.id != null ? 0 : 1;
        sources.put(key, source == null ? null : source.encode());
        recount(waiting - (before == null ? 0L : StoredBytes.flagsOf(before)));
    }

    private void recount(long change) {
        unresolved += change;
        listener.waiting(Lack.ALERT, change);
    }

    private Source open(String key, byte[] stored) {
        try {
            return StoredBytes.decode(stored, Source.class, source -> source);
        } catch (InvalidDetectionException damage) {
            output.rejectStored(SOURCES, key.getBytes(UTF_8), stored, damage);
            return UNKNOWN;
        }
    }

    /** It is checked again, because an earlier release may have let in what this one refuses. */
    private void unpark(String key, Parked parked, String id, @Nullable Double mjd) {
        byte[] message = ObservationJson.write(parked.observation);
        try {
            pass(Observation.read(message).about(id, mjd), Math.max(0, parked.timestamp));
        } catch (InvalidDetectionException fault) {
            output.rejectStored(SOURCES, key.getBytes(UTF_8), message, fault);
        }
    }
}
