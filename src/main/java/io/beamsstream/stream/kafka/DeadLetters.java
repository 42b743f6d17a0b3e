package io.beamsstream.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Makes dead letters: the original key and value byte for byte, with origin and reason in headers. */
@Internal
public final class DeadLetters {
    /** For the headers, and the framing of the record and its batch. */
    private static final int OVERHEAD = 4096;

    private final String topic;
    private final int room;

    /** Made to fit what the topic accepts. */
    public static DeadLetters on(ClusterAdmin cluster, KafkaAccess access) {
        return new DeadLetters(access.name(Topic.DEAD_LETTERS), cluster.maxMessageBytes(Topic.DEAD_LETTERS));
    }

    private DeadLetters(String topic, int maxMessageBytes) {
        this.topic = topic;
        room = Math.max(0, Math.min(maxMessageBytes, Topic.MAX_DEAD_LETTER_BYTES) - OVERHEAD);
    }

    /** A message too large for the topic is cut short and marked, since one that cannot be sent would stop the stream. */
    public ProducerRecord<byte[], byte[]> of(ConsumerRecord<byte[], byte[]> original, InvalidDetectionException fault) {
        int size = lengthOf(original.key()) + lengthOf(original.value());
        byte[] key = size <= room ? original.key() : cut(original.key(), room / 2);
        ProducerRecord<byte[], byte[]> letter =
                new ProducerRecord<>(topic, key, cut(original.value(), room - lengthOf(key)));
        add(letter, "beams-reason", fault.reason());
        add(letter, "beams-detail", UserText.printable(String.valueOf(fault.getMessage())));
        add(letter, "beams-topic", original.topic());
        add(letter, "beams-partition", original.partition());
        add(letter, "beams-offset", original.offset());
        add(letter, "beams-timestamp", original.timestamp());
        if (size > room) {
            add(letter, "beams-truncated-from", size);
        }
        return letter;
    }

    private static void add(ProducerRecord<byte[], byte[]> letter, String name, Object value) {
        letter.headers().add(name, value.toString().getBytes(UTF_8));
    }

    private static int lengthOf(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    private static byte @Nullable [] cut(byte @Nullable [] bytes, int most) {
        return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
    }
}
