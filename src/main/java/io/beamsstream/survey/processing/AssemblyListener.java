package io.beamsstream.survey.processing;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.Lack;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** What the processors report to. The topology's own listener, which users implement, says what each call means. */
@Internal
public interface AssemblyListener {
    void waiting(Lack lack, long change);

    void joined();

    void assessed();

    void warn(String message);

    ProducerRecord<byte[], byte[]> reject(ConsumerRecord<byte[], byte[]> message, InvalidDetectionException fault);
}
