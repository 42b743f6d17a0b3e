package io.beamsstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/** Writes detections to the input topic, keyed by identity so that each object's messages stay in order. */
public final class Replay {
    private Replay() {}

    /**
     * Returns once the broker has every message.
     *
     * @param perSecond 0 for as fast as possible
     * @param partitions of the topic, if it has to be created
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback sees every result.
    public static void send(KafkaAccess access, List<Detection> detections, double perSecond, int partitions)
            throws IOException, InterruptedException {
        String topic = access.name(Topic.DETECTIONS);
        AtomicReference<Exception> failure = new AtomicReference<>();
        KafkaProducer<byte[], byte[]> producer = access.producer(null);
        try (Cluster cluster = new Cluster(access)) {
            cluster.createIfMissing(List.of(Topic.DETECTIONS), partitions);
            long began = System.nanoTime();
            for (int sent = 0; sent < detections.size() && failure.get() == null; sent++) {
                if (perSecond > 0) {
                    TimeUnit.NANOSECONDS.sleep(began + (long) (sent / perSecond * 1e9) - System.nanoTime());
                }
                Detection detection = detections.get(sent);
                byte[] key = detection.object().key().getBytes(UTF_8);
                producer.send(
                        new ProducerRecord<>(topic, key, DetectionJson.write(detection)),
                        (written, error) -> failure.compareAndSet(null, error));
            }
            if (failure.get() == null) {
                producer.flush();
            }
        } catch (KafkaException e) {
            failure.compareAndSet(null, e);
        } finally {
            producer.close(Duration.ZERO);
        }
        Exception cause = failure.get();
        if (cause != null) {
            throw new IOException("cannot write to %s at %s (%s). It is safe to replay again: repeats change nothing"
                    .formatted(topic, access.bootstrapServers(), access.describe(cause)));
        }
    }
}
