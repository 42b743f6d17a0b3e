package io.beamsstream.stream.alerts;

import io.beamsstream.TemporaryFiles;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.monitor.SurveyMetrics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jboss.logging.Logger;

/** Runs a topology on Kafka Streams, exactly once, and starts it again after a failure of Kafka's. */
final class StreamsRunner implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(AssembleRole.class);
    private static final int WATCH_MILLIS = 200;

    /**
     * @param title starts its messages in the log
     * @param topology creates the topics that it needs
     * @param onRunning hears whether it runs
     */
    record Application(
            String title, String id, int threads, Supplier<Topology> topology, Consumer<Boolean> onRunning) {}

    private final Application application;
    private final ServiceSettings settings;
    private final StatusBoard board;
    private final SurveyMetrics metrics;
    private final Consumer<String> warnings;

    StreamsRunner(
            Application application,
            ServiceSettings settings,
            StatusBoard board,
            SurveyMetrics metrics,
            Consumer<String> warnings) {
        this.application = application;
        this.settings = settings;
        this.board = board;
        this.metrics = metrics;
        this.warnings = warnings;
    }

    @Override
    public void run() throws IOException, InterruptedException {
        Path given = settings.survey().stateFolder();
        Path folder = given != null ? given : TemporaryFiles.folder("beams-assemble");
        try {
            while (!board.isStopping() && board.isAlive()) {
                try {
                    runOnce(folder);
                } catch (KafkaException e) {
                    warnings.accept(application.title + " cannot start, and will be tried again: "
                            + settings.kafka().describe(e));
                }
                application.onRunning.accept(false);
                ServiceThreads.pauseUnlessStopping(ServiceThreads.RETRY_PAUSE, board::isStopping);
            }
        } finally {
            if (given == null) {
                TemporaryFiles.delete(folder);
            }
        }
    }

    private void runOnce(Path folder) throws InterruptedException {
        KafkaAccess kafka = settings.kafka();
        KafkaStreams streams = new KafkaStreams(
                application.topology.get(),
                new StreamsConfig(kafka.streamsProperties(application.id, folder, application.threads)),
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
                if (streams.state() == KafkaStreams.State.RUNNING) {
                    application.onRunning.accept(true);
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
                    "%s starts again from the last commit: %s",
                    application.title, settings.kafka().describe(failure));
            metrics.service.recovering();
        } else {
            board.giveUp("assemble", KafkaAccess.rootOf(failure));
        }
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
}
