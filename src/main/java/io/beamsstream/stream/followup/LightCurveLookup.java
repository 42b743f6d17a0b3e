package io.beamsstream.stream.followup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.Topic;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Fetches one object's light curve from their topic. It keeps only each object's offset, on disk, and reads nothing until it is first
 * asked, so a service whose curves nobody looks at pays nothing for them.
 */
@Singleton
@Internal
public final class LightCurveLookup {
    /** Of one request. The next goes on from where it stopped. */
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaAccess kafka;
    private @Nullable KafkaConsumer<byte[], byte[]> consumer;
    private @Nullable DiskMap offsets;
    private long indexedTo;

    LightCurveLookup(ServiceSettings settings) {
        kafka = settings.kafka();
    }

    /** Null if it has none. It throws a {@link KafkaException} if that cannot be told now. */
    public synchronized byte @Nullable [] find(ObjectId object) {
        KafkaConsumer<byte[], byte[]> reader = consumer == null ? kafka.reader() : consumer;
        consumer = reader;
        TopicPartition partition = new TopicPartition(kafka.name(Topic.LIGHT_CURVES), 0);
        if (reader.partitionsFor(partition.topic(), PATIENCE).isEmpty()) {
            return null;
        }
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        reader.assign(List.of(partition));
        long end = Objects.requireNonNull(
                reader.endOffsets(List.of(partition), PATIENCE).get(partition));
        if (offsets == null || end < indexedTo) {
            forget();
            offsets = new DiskMap("beams-light-curves");
        }
        DiskMap index = offsets;
        reader.seek(partition, indexedTo);
        while (indexedTo < end) {
            for (ConsumerRecord<byte[], byte[]> record : poll(reader, deadline)) {
                if (record.key() != null) {
                    index.put(
                            record.key(),
                            record.value() == null
                                    ? null
                                    : ByteBuffer.allocate(Long.BYTES)
                                            .putLong(record.offset())
                                            .array());
                }
            }
            indexedTo = reader.position(partition, PATIENCE);
        }
        byte[] key = object.key().getBytes(UTF_8);
        byte[] offset = index.get(key);
        if (offset == null) {
            return null;
        }
        reader.seek(partition, ByteBuffer.wrap(offset).getLong());
        while (reader.position(partition, PATIENCE) < end) {
            for (ConsumerRecord<byte[], byte[]> record : poll(reader, deadline)) {
                if (Arrays.equals(record.key(), key)) {
                    return record.value();
                }
            }
        }
        return null;
    }

    @PreDestroy
    synchronized void close() {
        forget();
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void forget() {
        if (offsets != null) {
            offsets.close();
        }
        offsets = null;
        indexedTo = 0;
    }

    private static ConsumerRecords<byte[], byte[]> poll(KafkaConsumer<byte[], byte[]> reader, long deadline) {
        if (System.nanoTime() - deadline > 0) {
            throw new org.apache.kafka.common.errors.TimeoutException("the light curves are still being read");
        }
        return reader.poll(POLL);
    }
}
