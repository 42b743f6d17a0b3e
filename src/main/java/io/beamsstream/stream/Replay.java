package io.beamsstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.TableException;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Sender;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.galaxy.GalaxyMessage;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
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

    /** Every observation must name its object, or give its position. */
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
                observations.stream().map(seen -> Map.entry(keyOf(seen), seen.toJson())),
                perSecond,
                partitions);
    }

    /** Gives a sink each galaxy in turn, since a catalogue may not fit in memory. */
    @Internal
    public interface Galaxies {
        void sendTo(Consumer<GalaxyMessage> sink) throws TableException;
    }

    @Internal
    public static void loadGalaxies(KafkaAccess access, int partitions, Galaxies galaxies)
            throws IOException, TableException, InterruptedException {
        String name = access.name(Topic.GALAXIES);
        Replay.<TableException>write(
                access,
                name,
                List.of(Topic.GALAXIES),
                partitions,
                sender -> galaxies.sendTo(galaxy -> sender.send(recordOf(access, galaxy))));
    }

    private static String keyOf(Observation seen) {
        String key = seen.id() != null ? seen.objectKey() : seen.sourceKey();
        return key != null ? key : seen.ra() + " " + seen.dec();
    }

    /** Alerts have no key, and go to a topic that must exist. The galaxies of each go just before it. */
    @Internal
    public static void sendAlerts(
            KafkaAccess access, String topic, Stream<Map.Entry<byte[], List<Galaxy>>> alerts, double perSecond)
            throws IOException, InterruptedException {
        Replay.<RuntimeException>write(
                access,
                topic,
                List.of(Topic.GALAXIES),
                1,
                sender -> pace(alerts, perSecond, alert -> {
                    alert.getValue()
                            .forEach(galaxy -> sender.send(
                                    recordOf(access, new GalaxyMessage(galaxy.id(), Detection.NO_REVISION, galaxy))));
                    sender.send(new ProducerRecord<>(topic, alert.getKey()));
                }));
    }

    private static ProducerRecord<byte[], byte[]> recordOf(KafkaAccess access, GalaxyMessage galaxy) {
        return new ProducerRecord<>(access.name(Topic.GALAXIES), galaxy.id().getBytes(UTF_8), galaxy.toJson());
    }

    private static void write(
            KafkaAccess access,
            Topic topic,
            Stream<Map.Entry<String, byte[]>> messages,
            double perSecond,
            int partitions)
            throws IOException, InterruptedException {
        String name = access.name(topic);
        Replay.<RuntimeException>write(
                access,
                name,
                List.of(topic),
                partitions,
                sender -> pace(
                        messages,
                        perSecond,
                        message -> sender.send(
                                new ProducerRecord<>(name, message.getKey().getBytes(UTF_8), message.getValue()))));
    }

    private static <T> void pace(Stream<T> items, double perSecond, Consumer<T> send) throws InterruptedException {
        long began = System.nanoTime();
        Iterator<T> remaining = items.iterator();
        for (long sent = 0; remaining.hasNext(); sent++) {
            if (perSecond > 0) {
                TimeUnit.NANOSECONDS.sleep(began + (long) (sent / perSecond * 1e9) - System.nanoTime());
            }
            send.accept(remaining.next());
        }
    }

    private interface Sending<E extends Exception> {
        void to(Sender sender) throws E, InterruptedException;
    }

    private static <E extends Exception> void write(
            KafkaAccess access, String name, List<Topic> toCreate, int partitions, Sending<E> sending)
            throws IOException, InterruptedException, E {
        try (ClusterAdmin cluster = new ClusterAdmin(access);
                Sender sender = new Sender(access)) {
            cluster.createIfMissing(toCreate, partitions);
            sending.to(sender);
            sender.flush();
        } catch (KafkaException e) {
            throw new IOException("cannot write to %s at %s (%s). It is safe to run this again: repeats change nothing"
                    .formatted(name, access.bootstrapServers(), access.describe(e)));
        }
    }
}
