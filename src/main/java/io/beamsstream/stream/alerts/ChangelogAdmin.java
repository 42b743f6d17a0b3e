package io.beamsstream.stream.alerts;

import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.UncachedAdmin;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * The admin client of Kafka Streams, which finds the end of a changelog by writing to it. A deposed leader that is split from its
 * cluster still answers with the end that it last knew, and a store restored only that far would overwrite what came later. Only the
 * true leader can acknowledge a write.
 */
final class ChangelogAdmin extends UncachedAdmin {
    /** No store has this key, so its tombstone changes nothing. */
    private static final byte[] NO_KEY = {};

    private final KafkaAccess kafka;

    ChangelogAdmin(Map<String, Object> properties, KafkaAccess kafka) {
        super(properties);
        this.kafka = kafka;
    }

    /** The assignor asks in this way. An old answer only costs it a good placement, and a write could hold up the rebalance. */
    @Override
    public ListOffsetsResult listOffsets(Map<TopicPartition, OffsetSpec> offsets) {
        return super.listOffsets(offsets, new ListOffsetsOptions());
    }

    @Override
    public ListOffsetsResult listOffsets(Map<TopicPartition, OffsetSpec> offsets, ListOffsetsOptions options) {
        if (!offsets.entrySet().stream().allMatch(ChangelogAdmin::isEndOfChangelog)) {
            return super.listOffsets(offsets, options);
        }
        KafkaProducer<byte[], byte[]> producer = kafka.producer(null);
        try {
            Map<TopicPartition, Future<RecordMetadata>> writes = new HashMap<>();
            for (TopicPartition log : offsets.keySet()) {
                writes.put(log, producer.send(new ProducerRecord<>(log.topic(), log.partition(), NO_KEY, null)));
            }
            Map<TopicPartition, KafkaFuture<ListOffsetsResultInfo>> ends = new HashMap<>();
            writes.forEach((log, write) -> ends.put(log, KafkaFuture.completedFuture(endAfter(write))));
            return new ListOffsetsResult(ends);
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private static boolean isEndOfChangelog(Map.Entry<TopicPartition, OffsetSpec> request) {
        return request.getKey().topic().endsWith("-changelog") && request.getValue() instanceof OffsetSpec.LatestSpec;
    }

    private static ListOffsetsResultInfo endAfter(Future<RecordMetadata> write) {
        try {
            return new ListOffsetsResultInfo(write.get().offset() + 1, -1, Optional.empty());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            // Kafka Streams knows a timeout by its class, and then asks again.
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        }
    }
}
