package io.beamsstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** Times new detections from when each was due to be sent, so that no pause can hide, until an estimate counts it. */
final class LatencyProbe {
    /** Left out, while the JIT compiler settles. */
    private static final int WARM_UP_SECONDS = 10;

    private LatencyProbe() {}

    /** In ms. */
    static DescriptiveStatistics measure(
            Deployment kafka, RunningService service, long alreadyTaken, List<String> detections, int perSecond) {
        long interval = TimeUnit.SECONDS.toNanos(1) / perSecond;
        DescriptiveStatistics latencies = new DescriptiveStatistics();
        ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
        try (EstimateFeed feed = new EstimateFeed(kafka, service)) {
            feed.skipToNow();
            long start = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
            for (int i = 0; i < detections.size(); i++) {
                byte[] message = detections.get(i).getBytes(UTF_8);
                var unused = sender.schedule(
                        () -> kafka.send(new ProducerRecord<>(kafka.topic("detections"), message)),
                        start + i * interval - System.nanoTime(),
                        TimeUnit.NANOSECONDS);
            }
            for (int counted = 0; counted < detections.size(); ) {
                for (JsonNode estimate : feed.next()) {
                    long now = System.nanoTime();
                    for (long upTo = RunningService.messagesIn(estimate) - alreadyTaken; counted < upTo; counted++) {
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
