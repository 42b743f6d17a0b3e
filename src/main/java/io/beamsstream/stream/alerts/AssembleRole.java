package io.beamsstream.stream.alerts;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.StreamHealth;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.DeadLetters;
import io.beamsstream.stream.monitor.SurveyMetrics;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.AssemblyTopology;
import io.beamsstream.survey.Lack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jboss.logging.Logger;

/** Runs the assembly topology on Kafka Streams, exactly once, and starts it again after a failure of Kafka's. */
@Internal
public final class AssembleRole implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(AssembleRole.class);
    private static final int WATCH_MILLIS = 200;

    /** Warnings name bands, which come from the data. */
    private static final int MAX_WARNINGS = 100;

    private final ServiceSettings settings;
    private final AssemblySpec spec;
    private final ClusterAdmin cluster;
    private final StatusBoard board;
    private final StreamHealth health;
    private final SurveyMetrics metrics;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    public AssembleRole(
            ServiceSettings settings,
            AssemblySpec spec,
            ClusterAdmin cluster,
            StatusBoard board,
            StreamHealth health,
            SurveyMetrics metrics) {
        this.settings = settings;
        this.spec = spec;
        this.cluster = cluster;
        this.board = board;
        this.metrics = metrics;
        board.setAssembling(false);
        this.health = health;
    }

    @Override
    public void run() throws IOException, InterruptedException {
        Path given = settings.survey().stateFolder();
        Path folder = given != null ? given : Files.createTempDirectory("beams-assemble");
        try {
            while (!board.isStopping() && board.isAlive()) {
                try {
                    assemble(folder);
                } catch (KafkaException e) {
                    warnOnce("Assembly cannot start, and will be tried again: "
                            + settings.kafka().describe(e));
                }
                board.setAssembling(false);
                Thread.sleep(board.isStopping() ? 0 : ServiceThreads.RETRY_PAUSE.toMillis());
            }
        } finally {
            if (given == null) {
                Utils.delete(folder.toFile());
            }
        }
    }

    private void assemble(Path folder) throws InterruptedException {
        KafkaAccess kafka = settings.kafka();
        cluster.createIfMissing(
                List.of(Topic.OBSERVATIONS, Topic.DEAD_LETTERS),
                settings.survey().partitions());
        cluster.createIfMissing(List.of(Topic.DETECTIONS), settings.partitions());
        KafkaStreams streams = new KafkaStreams(
                AssemblyTopology.build(
                        spec,
                        kafka.name(Topic.OBSERVATIONS),
                        kafka.name(Topic.DETECTIONS),
                        kafka.name(Topic.DEAD_LETTERS),
                        new Listener(DeadLetters.on(cluster, kafka))),
                new StreamsConfig(kafka.streamsProperties(folder, settings.threads())),
                new DefaultKafkaClientSupplier() {
                    @Override
                    public Admin getAdmin(Map<String, Object> properties) {
                        return new ChangelogAdmin(properties, kafka);
                    }

                    @Override
                    public Producer<byte[], byte[]> getProducer(Map<String, Object> properties) {
                        return new FailFastProducer(properties);
                    }
                });
        try {
            streams.setUncaughtExceptionHandler(this::onFailure);
            streams.start();
            while (!board.isStopping() && streams.state() != KafkaStreams.State.ERROR) {
                // Once it has run, a rebalance is no reason to take the replica out of service.
                if (streams.state() == KafkaStreams.State.RUNNING && board.setAssembling(true)) {
                    LOG.info("This replica is now assembling");
                }
                Thread.sleep(WATCH_MILLIS);
            }
        } finally {
            streams.close(ServiceThreads.STOP_GRACE);
        }
    }

    /**
     * Kafka wraps our own failures in its own, so the root decides whether another try can help. Its clients throw plain exceptions
     * too: a producer that has closed itself answers Streams with an {@link IllegalStateException}.
     */
    static boolean isWorthRetrying(Throwable failure) {
        Throwable cause = KafkaAccess.rootOf(failure);
        return cause instanceof KafkaException
                || cause instanceof IOException
                || Stream.of(cause.getStackTrace())
                        .limit(1)
                        .anyMatch(frame -> frame.getClassName().startsWith("org.apache.kafka.clients."));
    }

    private StreamThreadExceptionResponse onFailure(Throwable failure) {
        if (isWorthRetrying(failure)) {
            LOG.warnf(
                    "Assembly starts again from the last commit: %s",
                    settings.kafka().describe(failure));
            metrics.service.recovering();
        } else {
            board.giveUp("assemble", KafkaAccess.rootOf(failure));
        }
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    private void warnOnce(String message) {
        if (warned.size() < MAX_WARNINGS && warned.add(message)) {
            LOG.warn(message);
        }
    }

    private final class Listener implements AssemblyTopology.Listener {
        private final DeadLetters deadLetters;

        Listener(DeadLetters deadLetters) {
            this.deadLetters = deadLetters;
        }

        @Override
        public void waiting(Lack lack, long change) {
            health.countWaiting(lack, change);
        }

        @Override
        public void joined() {
            metrics.observations.increment();
        }

        @Override
        public void assessed() {
            metrics.assessments.increment();
        }

        @Override
        public void warn(String message) {
            warnOnce(message);
        }

        @Override
        public ProducerRecord<byte[], byte[]> reject(
                ConsumerRecord<byte[], byte[]> message, InvalidDetectionException fault) {
            metrics.deadLetter(fault);
            return deadLetters.of(message, fault);
        }
    }
}
