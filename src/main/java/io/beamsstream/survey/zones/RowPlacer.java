package io.beamsstream.survey.zones;

import io.beamsstream.Internal;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.Zones;
import io.beamsstream.survey.Observation;
import java.util.Objects;
import java.util.UUID;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/** Keys an observation that has only a position by its zone. Its name is a digest of what it says, so a repeat adds nothing. */
@Internal
public final class RowPlacer extends ContextualProcessor<byte[], Observation, String, byte[]> {
    @Override
    public void process(Record<byte[], Observation> record) {
        Observation row = record.value();
        Position position = new Position(Objects.requireNonNull(row.ra()), Objects.requireNonNull(row.dec()));
        String name = UUID.nameUUIDFromBytes(row.toJson()).toString();
        context()
                .forward(new Record<>(
                        ZoneKey.of(Zones.of(position), ZoneKey.Kind.ROW, position, name),
                        row.datedBy(record.timestamp()).toJson(),
                        record.timestamp()));
    }
}
