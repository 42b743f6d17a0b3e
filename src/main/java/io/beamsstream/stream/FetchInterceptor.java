package io.beamsstream.stream;

import io.beamsstream.Internal;
import io.beamsstream.stream.infer.FetchedBatches;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Enters each batch in the {@link FetchedBatches} as it is polled. Public only because Kafka creates it by name. */
public final class FetchInterceptor implements ConsumerInterceptor<byte[], byte[]> {
    @Internal
    public static final String FETCHED_BATCHES = "beams.fetched.batches";

    private @Nullable FetchedBatches fetched;

    @Override
    public void configure(Map<String, ?> configuration) {
        fetched = (FetchedBatches) configuration.get(FETCHED_BATCHES);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> batch) {
        return Objects.requireNonNull(fetched).add(batch);
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}
}
