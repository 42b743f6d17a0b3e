package io.beamsstream.stream.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.StreamHealth;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Sender;
import io.beamsstream.stream.kafka.TopicTail;
import io.beamsstream.stream.state.Progress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jboss.logging.Logger;

/**
 * Gathers the stream's health from Kafka, so that every replica shows the same: the lag, the latest dead letters, and what the
 * replicas that adapt and assemble say of themselves. It reads only the ends of topics, so a flood costs it nothing.
 */
@Internal
public final class StreamHealthMonitor implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(StreamHealthMonitor.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** In offsets, of which transaction markers take up to half. */
    private static final int DEAD_LETTER_REACH = 2 * StreamHealth.RECENT_DEAD_LETTERS;

    private static final int STATUS_REACH = 1000;
    private static final int MAX_HEADER_SHOWN = 400;

    private final ServiceSettings settings;
    private final ClusterAdmin cluster;
    private final StatusBoard board;
    private final StreamHealth health;
    private final Map<TopicPartition, Long> positions = new HashMap<>();

    public StreamHealthMonitor(ServiceSettings settings, ClusterAdmin cluster, StatusBoard board, StreamHealth health) {
        this.settings = settings;
        this.cluster = cluster;
        this.board = board;
        this.health = health;
    }

    @Override
    public void run() throws InterruptedException {
        while (!board.isStopping()) {
            try {
                if (board.isBrokerReachable()) {
                    watch();
                }
            } catch (KafkaException e) {
                LOG.debugf(
                        "The stream's health is not known just now: %s",
                        settings.kafka().describe(e));
            }
            health.setLag(Double.NaN);
            Thread.sleep(INTERVAL.toMillis() / 2);
        }
    }

    private void watch() throws InterruptedException {
        cluster.createIfMissing(List.of(Topic.DEAD_LETTERS, Topic.STATUS), 1);
        TopicTail tail = new TopicTail(settings.kafka().reader());
        try (Sender sender = new Sender(settings.kafka())) {
            LagMeter lag = new LagMeter();
            while (!board.isStopping() && board.isBrokerReachable()) {
                if (settings.survey().hasRoles()) {
                    sender.send(new ProducerRecord<>(settings.kafka().name(Topic.STATUS), health.ownStatus()));
                }
                follow(tail, Topic.STATUS, STATUS_REACH, status -> health.hear(status.value(), status.timestamp()));
                follow(tail, Topic.DEAD_LETTERS, DEAD_LETTER_REACH, letter -> health.add(describe(letter)));
                Progress progress = board.progress();
                if (progress.sequence() > 0) {
                    health.countMessages(progress.total());
                    health.setLag((double) lag.measure(
                            tail,
                            cluster.offsets(cluster.partitions(Topic.DETECTIONS), OffsetSpec.latest()),
                            progress.positionIn(cluster.topicId(Topic.DETECTIONS))
                                    .offsets()));
                }
                Thread.sleep(INTERVAL.toMillis());
            }
        } finally {
            tail.consumer().close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void follow(TopicTail tail, Topic topic, int reach, Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        tail.ends(cluster.partitions(topic))
                .forEach((partition, end) -> positions.put(
                        partition,
                        tail.read(partition, Math.max(end - reach, positions.getOrDefault(partition, 0L)), end, sink)));
    }

    private static StreamHealth.DeadLetter describe(ConsumerRecord<byte[], byte[]> letter) {
        return new StreamHealth.DeadLetter(
                letter.timestamp(),
                header(letter, "beams-reason"),
                header(letter, "beams-detail"),
                header(letter, "beams-topic"),
                header(letter, "beams-partition"),
                header(letter, "beams-offset"));
    }

    private static String header(ConsumerRecord<byte[], byte[]> letter, String name) {
        Header header = letter.headers().lastHeader(name);
        return header == null || header.value() == null
                ? ""
                : UserText.printable(
                        new String(header.value(), 0, Math.min(header.value().length, MAX_HEADER_SHOWN), UTF_8));
    }
}
