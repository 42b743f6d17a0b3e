package io.beamsstream.survey;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.assemble.Assembler;
import io.beamsstream.survey.assemble.SourceResolver;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka Streams topology from observations to detections. It keys every observation again, so that it does not matter
 * how, or by which partitioner, the sender keyed it. Stores and internal topics are named, so that they outlive changes here.
 */
public final class AssemblyTopology {
    /** Hears from every stream thread. */
    public interface Listener {
        /** The number of objects that lack something has changed by this much. */
        void waiting(Lack lack, long change);

        /** An observation has been added to its object. */
        void joined();

        void assessed();

        /** May be told the same thing many times. */
        void warn(String message);

        /** Makes the dead letter for an unusable observation. */
        ProducerRecord<byte[], byte[]> reject(ConsumerRecord<byte[], byte[]> message, InvalidDetectionException fault);
    }

    /** One or the other. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Parsed(@Nullable Observation observation, byte @Nullable [] deadLetter) {}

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
        StreamsBuilder builder = new StreamsBuilder();
        for (String store : List.of(
                Assembler.OBJECTS,
                Assembler.REFITS,
                Assembler.EXPIRIES,
                SourceResolver.SOURCES,
                SourceResolver.EXPIRIES)) {
            builder.addStateStore(Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(store), Serdes.String(), Serdes.ByteArray()));
        }
        KStream<byte[], Parsed> parsed = builder.stream(
                        observations,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp())))
                .process(() -> new Parser(listener), Named.as("parse"));
        parsed.filter((key, result) -> result.observation == null)
                .mapValues(Parsed::deadLetter)
                .to(deadLetters, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        KStream<byte[], Observation> usable =
                parsed.filter((key, result) -> result.observation != null).mapValues(Parsed::observation);

        KStream<String, Observation> resolved = usable.filter((key, seen) -> seen.sourceId() != null)
                .selectKey((key, seen) -> seen.sourceKey())
                .mapValues(Observation::asLinkIfNamed)
                .repartition(Repartitioned.with(Serdes.String(), OBSERVATIONS).withName("by-source"))
                .process(
                        () -> new SourceResolver(spec.expiry(), listener),
                        Named.as("resolve"),
                        SourceResolver.SOURCES,
                        SourceResolver.EXPIRIES);
        usable.filter((key, seen) -> seen.id() != null)
                .selectKey((key, seen) -> seen.objectKey())
                .merge(resolved)
                .repartition(Repartitioned.with(Serdes.String(), OBSERVATIONS).withName("by-object"))
                .process(
                        () -> new Assembler(spec, listener),
                        Named.as("assemble"),
                        Assembler.OBJECTS,
                        Assembler.REFITS,
                        Assembler.EXPIRIES)
                .to(detections, Produced.with(Serdes.String(), Serdes.ByteArray()));
        return builder.build();
    }

    private static final class Parser extends ContextualProcessor<byte[], byte[], byte[], Parsed> {
        private final Listener listener;

        Parser(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void process(Record<byte[], byte[]> record) {
            try {
                Observation observation = Observation.read(record.value() == null ? new byte[0] : record.value());
                observation.requireKey();
                context().forward(new Record<>(record.key(), new Parsed(observation, null), record.timestamp()));
            } catch (InvalidDetectionException fault) {
                RecordMetadata origin = context().recordMetadata().orElseThrow();
                ProducerRecord<byte[], byte[]> letter = listener.reject(
                        new ConsumerRecord<>(
                                origin.topic(),
                                origin.partition(),
                                origin.offset(),
                                record.timestamp(),
                                TimestampType.CREATE_TIME,
                                -1,
                                -1,
                                record.key(),
                                record.value(),
                                record.headers(),
                                Optional.empty()),
                        fault);
                context()
                        .forward(new Record<>(
                                letter.key(),
                                new Parsed(null, letter.value()),
                                context().currentSystemTimeMs(),
                                letter.headers()));
            }
        }
    }
}
