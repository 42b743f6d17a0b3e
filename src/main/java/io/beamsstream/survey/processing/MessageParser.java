package io.beamsstream.survey.processing;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.AlertDecoder;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Reads each message of an input topic, or makes a dead letter of it. */
@Internal
public final class MessageParser<V> extends ContextualProcessor<byte[], byte[], byte[], Outcome<V>> {
    @Internal
    public interface Reader<V> {
        V read(byte @Nullable [] key, byte @Nullable [] value) throws InvalidDetectionException;
    }

    private final Reader<V> reader;
    private final AssemblyListener listener;

    public MessageParser(Reader<V> reader, AssemblyListener listener) {
        this.reader = reader;
        this.listener = listener;
    }

    /** A topic that anyone may write to, and whose messages may have no time. */
    public static KStream<byte[], byte[]> stream(StreamsBuilder builder, String topic) {
        return builder.stream(
                topic,
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp())));
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        Outcome.Output<byte[], V> output = new Outcome.Output<>(context(), listener);
        V value;
        try {
            value = reader.read(record.key(), record.value());
        } catch (InvalidDetectionException | RuntimeException failure) {
            output.rejectMessage(record.key(), record.value(), record.timestamp(), AlertDecoder.faultOf(failure));
            return;
        }
        output.pass(record.key(), value, record.timestamp());
    }
}
