package io.beamsstream.survey.processing;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** What a step of the topology passes on: a value or a dead letter. */
@Internal
public record Outcome<V>(@Nullable V value, @Nullable ProducerRecord<byte[], byte[]> deadLetter) {
    /** Sends the dead letters to their topic, and returns the rest. */
    public static <K, V> KStream<K, V> withoutDeadLetters(KStream<K, Outcome<V>> outcomes, String topic) {
        outcomes.flatMapValues(
                        outcome -> Stream.ofNullable(outcome.deadLetter()).toList())
                .map((key, letter) -> KeyValue.pair(letter.key(), letter.value()))
                .to(topic, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        return outcomes.filter((key, outcome) -> outcome.value() != null).mapValues(Outcome::value);
    }

    /** One task's way to pass them on. */
    public record Output<K, V>(ProcessorContext<K, Outcome<V>> context, AssemblyListener listener) {
        public void pass(@Nullable K key, V value, long timestamp) {
            context.forward(new Record<>(key, new Outcome<>(value, null), timestamp));
        }

        /** For the message in hand. */
        public void rejectMessage(
                byte @Nullable [] key, byte @Nullable [] value, long timestamp, InvalidDetectionException fault) {
            RecordMetadata origin = context.recordMetadata().orElseThrow();
            reject(message(origin.topic(), origin.offset(), timestamp, key, value), fault);
        }

        /** For a value in a store, whose name stands for the topic. */
        public void rejectStored(String store, byte[] key, byte[] value, InvalidDetectionException fault) {
            reject(message(store, 0, context.currentSystemTimeMs(), key, value), fault);
        }

        private void reject(ConsumerRecord<byte[], byte[]> message, InvalidDetectionException fault) {
            ProducerRecord<byte[], byte[]> letter = listener.reject(message, fault);
            context.forward(new Record<K, Outcome<V>>(
                    null, new Outcome<>(null, letter), context.currentSystemTimeMs(), letter.headers()));
        }

        private ConsumerRecord<byte[], byte[]> message(
                String topic, long offset, long timestamp, byte @Nullable [] key, byte @Nullable [] value) {
            return new ConsumerRecord<>(
                    topic,
                    context.taskId().partition(),
                    offset,
                    timestamp,
                    TimestampType.CREATE_TIME,
                    -1,
                    -1,
                    key,
                    value,
                    new RecordHeaders(),
                    Optional.empty());
        }
    }
}
