package io.beamsstream.stream;

import io.beamsstream.model.Evaluator;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Runs inference on a thread of its own, one {@link Replica} life after another, and watches the broker on a second. */
@Singleton
final class InferRole {
    private static final Logger LOG = Logger.getLogger(InferRole.class);

    /** Also gives a fenced writer time to learn that it has left the group, before it tries to write again. */
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    private static final Duration PING_INTERVAL = Duration.ofSeconds(1);
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(4);

    /** A batch that takes longer is left uncommitted, and the next writer does it again. */
    private static final Duration STOP_GRACE = Duration.ofSeconds(8);

    private final ServiceSettings settings;
    private final DetectionChannel channel;
    private final StatusBoard board;
    private final ServiceMetrics metrics;
    private final Cluster cluster;
    private final Thread inference = daemon(this::infer, "beams-inference");

    InferRole(ServiceSettings settings, DetectionChannel channel, StatusBoard board, MeterRegistry registry) {
        this.settings = settings;
        this.channel = channel;
        this.board = board;
        metrics = new ServiceMetrics(registry, board);
        cluster = new Cluster(settings.kafka());
    }

    void start(@Observes StartupEvent event) {
        inference.start();
        daemon(this::watchBroker, "beams-broker-watch").start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        board.stop();
        if (board.isBrokerReachable()) {
            inference.join(STOP_GRACE.toMillis());
        }
        cluster.close();
    }

    private void infer() {
        try (Evaluator evaluator = new Evaluator(settings.threads())) {
            LOG.info(evaluator.description());
            String lastFailure = "";
            while (!board.isStopping()) {
                lastFailure = liveOnce(evaluator, lastFailure);
            }
        } catch (RefusalException refusal) {
            LOG.error("Refusing to run: " + refusal.getMessage());
            giveUp();
        } catch (InterruptedException | RuntimeException | Error failure) {
            if (!board.isStopping()) {
                LOG.error(
                        "Inference has failed. Nothing is lost: the next start resumes from the last commit", failure);
                giveUp();
            }
        }
    }

    /** Returns what ended the life, so that a failure that repeats is logged once. */
    private String liveOnce(Evaluator evaluator, String lastFailure) throws InterruptedException {
        String failure = "";
        try (Replica replica = new Replica(settings, cluster, channel, evaluator, metrics, board)) {
            replica.live();
        } catch (KafkaException e) {
            failure = settings.kafka().describe(e);
        }
        if (board.isStopping()) {
            return failure;
        }
        boolean wasWorking = board.role() != StatusBoard.Role.RESTORING;
        board.restore();
        if (wasWorking || !failure.equals(lastFailure)) {
            LOG.warnf(
                    "Starting again from the last commit: %s",
                    failure.isEmpty() ? "this replica is no longer the writer" : failure);
        }
        if (wasWorking) {
            metrics.recovering();
        }
        Thread.sleep(failure.isEmpty() ? 0 : RETRY_PAUSE.toMillis());
        return failure;
    }

    private void watchBroker() {
        String servers = settings.kafka().bootstrapServers();
        try {
            for (boolean first = true; !board.isStopping(); first = false) {
                try {
                    cluster.ping(PING_TIMEOUT);
                    if (!board.isBrokerReachable()) {
                        LOG.infof("Connected to Kafka at %s", servers);
                    }
                    board.setBrokerReachable(true);
                } catch (KafkaException e) {
                    if ((first || board.isBrokerReachable()) && !board.isStopping()) {
                        LOG.warnf(
                                "Cannot reach Kafka at %s, and will keep trying: %s",
                                servers, settings.kafka().describe(e));
                    }
                    board.setBrokerReachable(false);
                }
                Thread.sleep(PING_INTERVAL.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void giveUp() {
        board.fail();
        Quarkus.asyncExit(1);
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }
}
