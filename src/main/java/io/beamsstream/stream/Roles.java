package io.beamsstream.stream;

import io.beamsstream.survey.AssemblySpec;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Starts and stops the roles that this process has, each on a thread of its own, and watches the broker for them all. */
@Singleton
final class Roles {
    private static final Logger LOG = Logger.getLogger(Roles.class);
    private static final Duration PING_INTERVAL = Duration.ofSeconds(1);
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(4);

    private final ServiceSettings settings;
    private final DetectionChannel channel;
    private final StatusBoard board;
    private final MeterRegistry registry;
    private final Cluster cluster;
    private final List<Thread> workers = new ArrayList<>();

    Roles(ServiceSettings settings, DetectionChannel channel, StatusBoard board, MeterRegistry registry) {
        this.settings = settings;
        this.channel = channel;
        this.board = board;
        this.registry = registry;
        cluster = new Cluster(settings.kafka());
    }

    void start(@Observes StartupEvent event) {
        ServiceMetrics metrics = new ServiceMetrics(registry, board);
        if (settings.infers()) {
            workers.add(Daemons.start("infer", board, new InferRole(settings, cluster, channel, board, metrics)));
        } else {
            board.forgoInference();
        }
        AssemblySpec assembly = settings.survey().assembly();
        if (assembly != null) {
            workers.add(
                    Daemons.start("assemble", board, new AssembleRole(settings, assembly, cluster, board, metrics)));
        }
        for (SourceSettings source : settings.survey().sources()) {
            workers.add(Daemons.start("adapt", board, new AdaptRole(settings, source, cluster, board, metrics)));
        }
        Daemons.start("broker-watch", board, this::watchBroker);
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        board.stop();
        long deadline = System.currentTimeMillis() + (board.isBrokerReachable() ? Daemons.STOP_GRACE.toMillis() : 0);
        for (Thread worker : workers) {
            worker.join(Math.max(1, deadline - System.currentTimeMillis()));
        }
        cluster.close();
    }

    private void watchBroker() throws InterruptedException {
        String servers = settings.kafka().bootstrapServers();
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
    }
}
