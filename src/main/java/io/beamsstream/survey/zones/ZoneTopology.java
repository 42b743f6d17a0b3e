package io.beamsstream.survey.zones;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.survey.galaxy.GalaxyMessage;
import io.beamsstream.survey.processing.AssemblyListener;
import io.beamsstream.survey.processing.MessageParser;
import io.beamsstream.survey.processing.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/**
 * The Kafka Streams topology from galaxies and objects' positions to the zones' answers. It is an application of its own, so that a
 * large catalogue holds up no alert while it is loaded, and the assembly keeps its tasks and partitions.
 */
@Internal
public final class ZoneTopology {
    private static final Serde<GalaxyMessage> GALAXIES =
            Serdes.serdeFrom((topic, galaxy) -> galaxy.toJson(), (topic, bytes) -> {
                try {
                    return GalaxyMessage.read(null, bytes);
                } catch (InvalidDetectionException e) {
                    throw new IllegalStateException(
                            topic + " holds something that this release did not write: " + e.getMessage(), e);
                }
            });

    /** Neighbouring zones go to different partitions, so that a deep field is shared among them. */
    private static final StreamPartitioner<String, byte[]> BY_ZONE =
            (topic, key, value, partitions) -> Optional.of(Set.of(ZoneKey.zoneOf(key) % partitions));

    private ZoneTopology() {}

    /** The answers go to the observations topic. */
    public static Topology build(
            SkySpec spec,
            String galaxies,
            String positions,
            String answers,
            String deadLetters,
            AssemblyListener listener,
            Function<String, KeyValueBytesStoreSupplier> stores) {
        StreamsBuilder builder = new StreamsBuilder();
        for (String store : List.of(GalaxyIndex.GALAXIES, ZoneJoin.ZONES, ZoneJoin.ANSWERS)) {
            builder.addStateStore(
                    Stores.keyValueStoreBuilder(stores.apply(store), Serdes.String(), Serdes.ByteArray()));
        }
        KStream<byte[], Outcome<GalaxyMessage>> parsed = MessageParser.stream(builder, galaxies)
                .process(() -> new MessageParser<>(GalaxyMessage::read, listener), Named.as("parse"));
        Outcome.withoutDeadLetters(parsed, deadLetters)
                .selectKey((key, galaxy) -> galaxy.id())
                .repartition(Repartitioned.with(Serdes.String(), GALAXIES).withName("by-galaxy"))
                .process(GalaxyIndex::new, Named.as("index"), GalaxyIndex.GALAXIES)
                .merge(builder.stream(positions, Consumed.with(Serdes.String(), Serdes.ByteArray()))
                        .filter((key, value) -> key != null && ZoneKey.isOne(key)))
                .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                        .withName("by-zone")
                        .withStreamPartitioner(BY_ZONE))
                .process(() -> new ZoneJoin(spec), Named.as("join"), ZoneJoin.ZONES, ZoneJoin.ANSWERS)
                .to(answers, Produced.with(Serdes.String(), Serdes.ByteArray()));
        return builder.build();
    }
}
