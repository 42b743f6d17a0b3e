package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Enters each batch in a ledger as it is polled. Public only because Kafka creates it by name. */
public final class FetchInterceptor implements ConsumerInterceptor<byte[], byte[]> {
    @Internal
    public static final String FETCHED_BATCHES = "beams.fetched.batches";

    /** Takes a batch, and returns what the consumer hands on in its place. */
    @Internal
    public interface Ledger {
        ConsumerRecords<byte[], byte[]> add(ConsumerRecords<byte[], byte[]> batch);
    }

    private @Nullable Ledger fetched;

    @Override
    public void configure(Map<String, ?> configuration) {
        fetched = (Ledger) configuration.get(FETCHED_BATCHES);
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
