package io.beamsstream.survey.zones;

import io.beamsstream.catalog.Detection;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Zones;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.galaxy.GalaxyMessage;
import io.beamsstream.survey.processing.StoredBytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Decides which statement about a galaxy stands, and remembers its key, so that it can be moved or withdrawn by its id alone. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
final class GalaxyIndex implements Processor<String, GalaxyMessage, String, byte[]> {
    static final String GALAXIES = "galaxies";

    /**
     * The components' names are part of the stored format.
     *
     * @param key null once it is withdrawn
     */
    private record Standing(
            long revision, long time, @Nullable String key) {
        /** The highest revision wins. Between equal or missing ones the later message does. */
        boolean outlasts(long newRevision, long newTime) {
            return (newRevision == Detection.NO_REVISION || newRevision == revision)
                    ? newTime < time
                    : newRevision < revision;
        }
    }

    private ProcessorContext<String, byte[]> context;
    private KeyValueStore<String, byte[]> galaxies;

    @Override
    public void init(ProcessorContext<String, byte[]> taskContext) {
        context = taskContext;
        galaxies = context.getStateStore(GALAXIES);
    }

    @Override
    public void process(Record<String, GalaxyMessage> record) {
        GalaxyMessage message = record.value();
        byte[] stored = galaxies.get(message.id());
        Standing before = stored == null
                ? new Standing(Detection.NO_REVISION, 0, null)
                : StoredBytes.decodeSound(stored, Standing.class);
        if (before.outlasts(message.revision(), record.timestamp())) {
            return;
        }
        Galaxy galaxy = message.galaxy();
        String key = null;
        if (galaxy != null) {
            key = ZoneKey.of(Zones.of(galaxy.position()), ZoneKey.Kind.GALAXY, galaxy.position(), galaxy.id());
            context.forward(
                    new Record<>(key, ObservationJson.write(GalaxyMessage.fieldsOf(galaxy)), record.timestamp()));
        }
        if (before.key != null && !before.key.equals(key)) {
            context.forward(new Record<String, byte[]>(before.key, null, record.timestamp()));
        }
        Standing after = new Standing(Math.max(message.revision(), before.revision), record.timestamp(), key);
        galaxies.put(message.id(), StoredBytes.encode(0, after, StoredBytes.FIRST_VERSION));
    }
}
