package io.beamsstream.survey;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.assemble.Assembler;
import io.beamsstream.survey.assemble.AssemblyListener;
import io.beamsstream.survey.assemble.Outcome;
import io.beamsstream.survey.assemble.SourceResolver;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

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
            Serdes.serdeFrom((topic, observation) -> observation.toJson(), (topic, bytes) -> {
                try {
                    return ObservationJson.readChecked(bytes);
                } catch (IOException e) {
                    throw new IllegalStateException(
                            topic + " holds something that this release did not write: " + e.getMessage(), e);
                }
            });

    private AssemblyTopology() {}

    public static Topology build(
            AssemblySpec spec, String observations, String detections, String deadLetters, Listener listener) {
        return build(spec, observations, detections, deadLetters, listener, Stores::persistentKeyValueStore);
    }

    /** With the stores that a function makes from their names. */
    @Internal
    public static Topology build(
            AssemblySpec spec,
            String observations,
            String detections,
            String deadLetters,
            Listener listener,
            Function<String, KeyValueBytesStoreSupplier> stores) {
        StreamsBuilder builder = new StreamsBuilder();
        for (String store : List.of(
                Assembler.OBJECTS,
                Assembler.REFITS,
                Assembler.EXPIRIES,
                SourceResolver.SOURCES,
                SourceResolver.EXPIRIES)) {
            builder.addStateStore(
                    Stores.keyValueStoreBuilder(stores.apply(store), Serdes.String(), Serdes.ByteArray()));
        }
        KStream<byte[], Outcome<Observation>> parsed = builder.stream(
                        observations,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp())))
                .process(() -> new Parser(listener), Named.as("parse"));
        KStream<byte[], Observation> usable = withoutDeadLetters(parsed, deadLetters);

        KStream<String, Outcome<Observation>> resolved = usable.filter((key, seen) -> seen.sourceId() != null)
                .selectKey((key, seen) -> seen.sourceKey())
                .mapValues(Observation::asLinkIfNamed)
                .repartition(Repartitioned.with(Serdes.String(), OBSERVATIONS).withName("by-source"))
                .process(
                        () -> new SourceResolver(spec.expiry(), listener),
                        Named.as("resolve"),
                        SourceResolver.SOURCES,
                        SourceResolver.EXPIRIES);
        KStream<String, Outcome<byte[]>> assembled = usable.filter((key, seen) -> seen.id() != null)
                .selectKey((key, seen) -> seen.objectKey())
                .merge(withoutDeadLetters(resolved, deadLetters))
                .repartition(Repartitioned.with(Serdes.String(), OBSERVATIONS).withName("by-object"))
                .process(
                        () -> new Assembler(spec, listener),
                        Named.as("assemble"),
                        Assembler.OBJECTS,
                        Assembler.REFITS,
                        Assembler.EXPIRIES);
        withoutDeadLetters(assembled, deadLetters).to(detections, Produced.with(Serdes.String(), Serdes.ByteArray()));
        return builder.build();
    }

    /** Sends the dead letters to their topic, and returns the rest. */
    private static <K, V> KStream<K, V> withoutDeadLetters(KStream<K, Outcome<V>> outcomes, String topic) {
        outcomes.flatMapValues(
                        outcome -> Stream.ofNullable(outcome.deadLetter()).toList())
                .map((key, letter) -> KeyValue.pair(letter.key(), letter.value()))
                .to(topic, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        return outcomes.filter((key, outcome) -> outcome.value() != null).mapValues(Outcome::value);
    }

    private static final class Parser extends ContextualProcessor<byte[], byte[], byte[], Outcome<Observation>> {
        private final Listener listener;

        Parser(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void process(Record<byte[], byte[]> record) {
            Outcome.Output<byte[], Observation> output = new Outcome.Output<>(context(), listener);
            Observation observation;
            try {
                observation = Observation.read(record.value() == null ? new byte[0] : record.value());
                observation.requireKey();
            } catch (InvalidDetectionException | RuntimeException failure) {
                output.rejectMessage(record.key(), record.value(), record.timestamp(), AlertDecoder.faultOf(failure));
                return;
            }
            output.pass(record.key(), observation, record.timestamp());
        }
    }
}
