package io.beamsstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** Times new detections from when each was due to be sent, so that no pause can hide, until an estimate counts it. */
final class LatencyProbe {
    /** Left out, while the JIT compiler settles. */
    private static final int WARM_UP_SECONDS = 10;

    private LatencyProbe() {}

    /** In ms. */
    static DescriptiveStatistics measure(Deployment kafka, long alreadyTaken, List<String> detections, int perSecond) {
        long interval = TimeUnit.SECONDS.toNanos(1) / perSecond;
        DescriptiveStatistics latencies = new DescriptiveStatistics();
        ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
        try (var reader = new KafkaConsumer<>(
                Map.of("bootstrap.servers", kafka.servers, "isolation.level", "read_committed"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            TopicPartition estimates = new TopicPartition(kafka.topic("estimates"), 0);
            reader.assign(List.of(estimates));
            reader.seek(estimates, reader.endOffsets(List.of(estimates)).get(estimates));
            long start = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
            for (int i = 0; i < detections.size(); i++) {
                byte[] message = detections.get(i).getBytes(UTF_8);
                var unused = sender.schedule(
                        () -> kafka.send(new ProducerRecord<>(kafka.topic("detections"), message)),
                        start + i * interval - System.nanoTime(),
                        TimeUnit.NANOSECONDS);
            }
            for (int counted = 0; counted < detections.size(); ) {
                for (var estimate : reader.poll(Duration.ofSeconds(1))) {
                    long now = System.nanoTime();
                    for (long upTo = RunningService.messagesIn(Json.parse(estimate.value())) - alreadyTaken;
                            counted < upTo;
                            counted++) {
                        if (counted >= WARM_UP_SECONDS * perSecond) {
                            latencies.addValue((now - start - counted * interval) / 1e6);
                        }
                    }
                }
            }
        } finally {
            sender.shutdownNow();
        }
        return latencies;
    }
}
