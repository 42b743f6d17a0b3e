package io.beamsstream.survey;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.assemble.Assembler;
import io.beamsstream.survey.assemble.ObjectMessage;
import io.beamsstream.survey.assemble.ObjectMessageSerde;
import io.beamsstream.survey.assemble.Outgoing;
import io.beamsstream.survey.assemble.SourceResolver;
import io.beamsstream.survey.processing.AssemblyListener;
import io.beamsstream.survey.processing.MessageParser;
import io.beamsstream.survey.processing.Outcome;
import io.beamsstream.survey.zones.RowPlacer;
import io.beamsstream.survey.zones.ZoneAnswer;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka Streams topology from observations to detections. It keys every observation again, so that it does not matter
 * how, or by which partitioner, the sender keyed it. Stores and internal topics are named, so that they outlive changes here.
 */
public final class AssemblyTopology {
    /** Hears from every stream thread. */
    public interface Listener extends AssemblyListener {
        /** The number of objects that lack something has changed by this much. */
        @Override
        void waiting(Lack lack, long change);

        /** An observation has been added to its object. */
        @Override
        void joined();

        @Override
        void assessed();

        /** May be told the same thing many times. */
        @Override
        void warn(String message);

        /** Makes the dead letter for an unusable observation, or for an object that has failed. */
        @Override
        ProducerRecord<byte[], byte[]> reject(ConsumerRecord<byte[], byte[]> message, InvalidDetectionException fault);
    }

    private static final Serde<Observation> OBSERVATIONS =
            Serdes.serdeFrom((topic, observation) -> observation.toJson(), AssemblyTopology::readChecked);

    private AssemblyTopology() {}

    /** It matches nothing by position. */
    public static Topology build(
            AssemblySpec spec, String observations, String detections, String deadLetters, Listener listener) {
        return build(
                spec,
                observations,
                Map.of(Outgoing.Destination.DETECTIONS, detections),
                deadLetters,
                listener,
                Stores::persistentKeyValueStore);
    }

    /** With the stores that a function makes from their names. Objects are matched by position if there is a topic for positions. */
    @Internal
    public static Topology build(
            AssemblySpec spec,
            String observations,
            Map<Outgoing.Destination, String> outputs,
            String deadLetters,
            Listener listener,
            Function<String, KeyValueBytesStoreSupplier> stores) {
        StreamsBuilder builder = new StreamsBuilder();
        String[] ofObjects = {
            Assembler.OBJECTS, Assembler.REFITS, Assembler.EXPIRIES, Assembler.JOURNAL, Assembler.SURROUNDINGS
        };
        String[] ofSources = {SourceResolver.SOURCES, SourceResolver.EXPIRIES};
        Stream.of(ofObjects, ofSources)
                .flatMap(Stream::of)
                .forEach(store -> builder.addStateStore(
                        Stores.keyValueStoreBuilder(stores.apply(store), Serdes.String(), Serdes.ByteArray())));
        String positions = outputs.get(Outgoing.Destination.POSITIONS);

        KStream<byte[], ObjectMessage> messages = Outcome.withoutDeadLetters(
                MessageParser.stream(builder, observations)
                        .process(
                                () -> new MessageParser<>((key, value) -> parse(value, positions != null), listener),
                                Named.as("parse")),
                deadLetters);
        KStream<byte[], Observation> usable =
                messages.filter((key, message) -> message.observation() != null).mapValues(ObjectMessage::observation);

        KStream<String, Outcome<Observation>> resolved = usable.filter((key, seen) -> seen.sourceId() != null)
                .selectKey((key, seen) -> seen.sourceKey())
                .mapValues(Observation::asLinkIfNamed)
                .repartition(Repartitioned.with(Serdes.String(), OBSERVATIONS).withName("by-source"))
                .process(() -> new SourceResolver(spec.expiry(), listener), Named.as("resolve"), ofSources);

        KStream<String, Outgoing> assembled = Outcome.withoutDeadLetters(
                usable.filter((key, seen) -> seen.id() != null)
                        .selectKey((key, seen) -> seen.objectKey())
                        .merge(Outcome.withoutDeadLetters(resolved, deadLetters))
                        .mapValues(ObjectMessage::of)
                        .merge(messages.filter((key, message) -> message.answer() != null)
                                .selectKey((key, message) ->
                                        Objects.requireNonNull(message.answer()).object()))
                        .repartition(Repartitioned.with(
                                        Serdes.String(), new ObjectMessageSerde(AssemblyTopology::readChecked))
                                .withName("by-object"))
                        .process(
                                () -> new Assembler(spec, positions != null, listener),
                                Named.as("assemble"),
                                ofObjects),
                deadLetters);
        new TreeMap<>(outputs)
                .forEach((destination, topic) -> assembled
                        .filter((key, message) -> message.destination() == destination)
                        .mapValues(Outgoing::value)
                        .to(topic, Produced.with(Serdes.String(), Serdes.ByteArray())));
        if (positions != null) {
            usable.filter((key, seen) -> seen.isByPosition())
                    .process(RowPlacer::new, Named.as("place"))
                    .to(positions, Produced.with(Serdes.String(), Serdes.ByteArray()));
        }
        return builder.build();
    }

    private static ObjectMessage parse(byte @Nullable [] value, boolean matchesPositions)
            throws InvalidDetectionException {
        ZoneAnswer answer = ZoneAnswer.read(value);
        if (answer != null) {
            return new ObjectMessage(null, answer);
        }
        Observation observation = Observation.read(value == null ? new byte[0] : value);
        if (!(matchesPositions && observation.isByPosition())) {
            observation.requireKey();
        }
        return ObjectMessage.of(observation);
    }

    private static Observation readChecked(String topic, byte[] bytes) {
        try {
            return ObservationJson.readChecked(bytes);
        } catch (IOException e) {
            throw new IllegalStateException(
                    topic + " holds something that this release did not write: " + e.getMessage(), e);
        }
    }
}
