package io.beamsstream.stream.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.SourceSettings;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.StreamHealth;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.DeadLetters;
import io.beamsstream.stream.kafka.Sender;
import io.beamsstream.stream.monitor.SurveyMetrics;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.RegistryUnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Turns one source's alerts into observations. No transaction can span two clusters, so the source's offsets are committed
 * after our broker has the observations. A crash repeats some, and repeats change nothing.
 */
@Internal
public final class AdaptRole implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(AdaptRole.class);
    private static final Duration POLL = Duration.ofMillis(200);

    /** A consumer that cannot connect looks just like one with nothing to read, so a quiet source is asked for its topics. */
    private static final Duration QUIET = Duration.ofSeconds(30);

    private final ServiceSettings settings;
    private final SourceSettings source;
    private final ClusterAdmin cluster;
    private final StatusBoard board;
    private final SurveyMetrics metrics;
    private final Pattern topics;
    private final StreamHealth health;
    private String lastTrouble = "";

    public AdaptRole(
            ServiceSettings settings,
            SourceSettings source,
            ClusterAdmin cluster,
            StatusBoard board,
            StreamHealth health,
            SurveyMetrics metrics) {
        this.settings = settings;
        this.source = source;
        this.cluster = cluster;
        this.board = board;
        this.metrics = metrics;
        // A wide pattern on our own cluster would otherwise read its own dead letters, for ever.
        String own = Arrays.stream(Topic.values())
                .map(topic -> Pattern.quote(settings.kafka().name(topic)))
                .collect(Collectors.joining("|"));
        topics = Pattern.compile(
                "(?!(?:" + own + ")$|" + Pattern.quote(settings.kafka().assemblerId()) + ")(?:"
                        + source.topics().pattern() + ")");
        this.health = health;
        health.setSource(source.name(), false);
    }

    @Override
    public void run() throws InterruptedException {
        while (!board.isStopping()) {
            KafkaConsumer<byte[], byte[]> consumer = null;
            try (Sender sender = new Sender(settings.kafka())) {
                cluster.createIfMissing(
                        List.of(Topic.OBSERVATIONS, Topic.DEAD_LETTERS),
                        settings.survey().partitions());
                consumer = source.kafka().sourceReader(source.group(), source.fromStart());
                consumer.subscribe(topics);
                pump(consumer, sender, DeadLetters.on(cluster, settings.kafka()));
            } catch (KafkaException e) {
                report(source.kafka().describe(e));
                Thread.sleep(ServiceThreads.RETRY_PAUSE.toMillis());
            } finally {
                if (consumer != null) {
                    consumer.close(CloseOptions.timeout(ServiceThreads.RETRY_PAUSE));
                }
            }
        }
    }

    private void pump(KafkaConsumer<byte[], byte[]> consumer, Sender sender, DeadLetters deadLetters)
            throws InterruptedException {
        long lastHeard = System.nanoTime() - QUIET.toNanos();
        while (!board.isStopping()) {
            ConsumerRecords<byte[], byte[]> batch = consumer.poll(POLL);
            if (!batch.isEmpty()) {
                forward(batch, consumer, sender, deadLetters);
                lastHeard = System.nanoTime();
            } else if (System.nanoTime() - lastHeard > QUIET.toNanos()) {
                boolean matched = consumer.listTopics(KafkaAccess.PATIENCE).keySet().stream()
                        .anyMatch(topics.asMatchPredicate());
                report(matched ? "" : "no topic there matches " + source.topics());
                lastHeard = System.nanoTime();
            }
        }
    }

    private void forward(
            ConsumerRecords<byte[], byte[]> batch,
            KafkaConsumer<byte[], byte[]> consumer,
            Sender sender,
            DeadLetters deadLetters)
            throws InterruptedException {
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
        batch.partitions()
                .forEach(partition -> next.put(
                        partition,
                        new OffsetAndMetadata(batch.records(partition).get(0).offset())));
        String trouble = "";
        try {
            for (ConsumerRecord<byte[], byte[]> message : batch) {
                adapt(message, deadLetters).forEach(sender::send);
                next.put(
                        new TopicPartition(message.topic(), message.partition()),
                        new OffsetAndMetadata(message.offset() + 1));
            }
        } catch (RegistryUnavailableException outage) {
            next.forEach(consumer::seek);
            trouble = outage.getMessage() + ", so its messages wait";
        }
        sender.flush();
        consumer.commitSync(next, KafkaAccess.PATIENCE);
        report(trouble);
        Thread.sleep(trouble.isEmpty() ? 0 : ServiceThreads.RETRY_PAUSE.toMillis());
    }

    private List<ProducerRecord<byte[], byte[]>> adapt(ConsumerRecord<byte[], byte[]> message, DeadLetters deadLetters)
            throws RegistryUnavailableException {
        try {
            List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
            for (Observation observation : message.value() == null
                    ? List.<Observation>of()
                    : source.decoder().decode(message.key(), message.value())) {
                records.add(new ProducerRecord<>(
                        settings.kafka().name(Topic.OBSERVATIONS),
                        observation.requireKey().getBytes(UTF_8),
                        observation.datedBy(message.timestamp()).toJson()));
            }
            metrics.alerts(source.name(), records.isEmpty() ? SurveyMetrics.IGNORED : SurveyMetrics.OBSERVED)
                    .increment();
            return records;
        } catch (InvalidDetectionException | RuntimeException failure) {
            InvalidDetectionException fault = AlertDecoder.faultOf(failure);
            metrics.alerts(source.name(), SurveyMetrics.DEAD_LETTER).increment();
            metrics.deadLetter(fault);
            ProducerRecord<byte[], byte[]> letter = deadLetters.of(message, fault);
            letter.headers().add("beams-source", source.name().getBytes(UTF_8));
            return List.of(letter);
        }
    }

    private void report(String trouble) {
        boolean changed = health.setSource(source.name(), trouble.isEmpty());
        if (trouble.isEmpty() && changed) {
            LOG.infof(
                    "Source %s is being read from %s",
                    source.name(), source.kafka().bootstrapServers());
        } else if (!trouble.equals(lastTrouble) && !trouble.isEmpty() && !board.isStopping()) {
            LOG.warnf(
                    "Source %s at %s is held up, and will be tried again: %s",
                    source.name(), source.kafka().bootstrapServers(), UserText.printable(trouble));
        }
        lastTrouble = trouble;
    }
}
