package io.beamsstream.stream.kafka;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/** A producer outside any transaction, on which a failed send cannot go unnoticed. */
@Internal
public final class Sender implements AutoCloseable {
    private final KafkaProducer<byte[], byte[]> producer;
    private final AtomicReference<Exception> failure = new AtomicReference<>();

    public Sender(KafkaAccess access) {
        producer = access.producer(null);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public // The callback sees every result.
    void send(ProducerRecord<byte[], byte[]> record) {
        throwIfFailed();
        producer.send(record, (written, error) -> failure.compareAndSet(null, error));
    }

    /** Returns once the broker has everything. */
    public void flush() {
        producer.flush();
        throwIfFailed();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void throwIfFailed() {
        if (failure.get() != null) {
            throw new KafkaException(failure.get());
        }
    }
}
