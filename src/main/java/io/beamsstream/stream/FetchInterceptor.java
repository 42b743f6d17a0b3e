package io.beamsstream.stream;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Enters each batch in the {@link FetchLedger} as it is polled. Public only because Kafka creates it by name. */
public final class FetchInterceptor implements ConsumerInterceptor<byte[], byte[]> {
    static final String LEDGER = "beams.fetch.ledger";

    private @Nullable FetchLedger ledger;

    @Override
    public void configure(Map<String, ?> configuration) {
        ledger = (FetchLedger) configuration.get(LEDGER);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> batch) {
        return Objects.requireNonNull(ledger).fetched(batch);
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}
}
