package io.beamsstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Sender;
import io.beamsstream.survey.Observation;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Writes a table's rows to a topic, keyed by identity so that each object's messages stay in order. It creates the topic with
 * the given partitions if it has to, and returns once the broker has every message.
 */
public final class Replay {
    private Replay() {}

    /** A rate of 0 is as fast as possible. */
    public static void send(KafkaAccess access, List<Detection> detections, double perSecond, int partitions)
            throws IOException, InterruptedException {
        write(
                access,
                Topic.DETECTIONS,
                detections.stream()
                        .map(detection -> Map.entry(detection.object().key(), DetectionJson.write(detection))),
                perSecond,
                partitions);
    }

    /** Every observation must name its object. */
    public static void load(KafkaAccess access, List<Observation> observations, int partitions)
            throws IOException, InterruptedException {
        load(access, observations, 0, partitions);
    }

    @Internal
    public static void load(KafkaAccess access, List<Observation> observations, double perSecond, int partitions)
            throws IOException, InterruptedException {
        write(
                access,
                Topic.OBSERVATIONS,
                observations.stream().map(seen -> Map.entry(Objects.requireNonNull(seen.objectKey()), seen.toJson())),
                perSecond,
                partitions);
    }

    /** Alerts have no key, and go to a topic that must exist. */
    @Internal
    public static void sendAlerts(KafkaAccess access, String topic, Stream<byte[]> alerts, double perSecond)
            throws IOException, InterruptedException {
        write(access, topic, List.of(), 1, alerts.map(alert -> new ProducerRecord<>(topic, alert)), perSecond);
    }

    private static void write(
            KafkaAccess access,
            Topic topic,
            Stream<Map.Entry<String, byte[]>> messages,
            double perSecond,
            int partitions)
            throws IOException, InterruptedException {
        String name = access.name(topic);
        write(
                access,
                name,
                List.of(topic),
                partitions,
                messages.map(
                        message -> new ProducerRecord<>(name, message.getKey().getBytes(UTF_8), message.getValue())),
                perSecond);
    }

    private static void write(
            KafkaAccess access,
            String name,
            List<Topic> toCreate,
            int partitions,
            Stream<ProducerRecord<byte[], byte[]>> messages,
            double perSecond)
            throws IOException, InterruptedException {
        try (ClusterAdmin cluster = new ClusterAdmin(access);
                Sender sender = new Sender(access)) {
            cluster.createIfMissing(toCreate, partitions);
            long began = System.nanoTime();
            Iterator<ProducerRecord<byte[], byte[]>> remaining = messages.iterator();
            for (long sent = 0; remaining.hasNext(); sent++) {
                if (perSecond > 0) {
                    TimeUnit.NANOSECONDS.sleep(began + (long) (sent / perSecond * 1e9) - System.nanoTime());
                }
                sender.send(remaining.next());
            }
            sender.flush();
        } catch (KafkaException e) {
            throw new IOException("cannot write to %s at %s (%s). It is safe to run this again: repeats change nothing"
                    .formatted(name, access.bootstrapServers(), access.describe(e)));
        }
    }
}
