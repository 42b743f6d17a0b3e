package io.beamsstream.stream;

import io.beamsstream.stream.alerts.AdaptRole;
import io.beamsstream.stream.alerts.AssembleRole;
import io.beamsstream.stream.followup.FollowUpLists;
import io.beamsstream.stream.followup.FollowUpPublisher;
import io.beamsstream.stream.followup.WaitingObjects;
import io.beamsstream.stream.followup.WaitingReader;
import io.beamsstream.stream.infer.DetectionChannel;
import io.beamsstream.stream.infer.InferRole;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.monitor.InferenceMetrics;
import io.beamsstream.stream.monitor.ServiceMetrics;
import io.beamsstream.stream.monitor.StreamHealthMonitor;
import io.beamsstream.stream.monitor.SurveyMetrics;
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
import org.apache.kafka.common.errors.AuthenticationException;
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
    private final StreamHealth health;
    private final WaitingObjects waiting;
    private final FollowUpLists followUp;
    private final MeterRegistry registry;
    private final ClusterAdmin cluster;
    private final List<Thread> workers = new ArrayList<>();

    Roles(
            ServiceSettings settings,
            DetectionChannel channel,
            StatusBoard board,
            StreamHealth health,
            WaitingObjects waiting,
            FollowUpLists followUp,
            MeterRegistry registry) {
        this.waiting = waiting;
        this.followUp = followUp;
        this.health = health;
        this.settings = settings;
        this.channel = channel;
        this.board = board;
        this.registry = registry;
        cluster = new ClusterAdmin(settings.kafka());
    }

    void start(@Observes StartupEvent event) {
        ServiceMetrics metrics = new ServiceMetrics(registry, board);
        if (settings.infers()) {
            InferenceMetrics inference = new InferenceMetrics(metrics, settings, board, health);
            workers.add(startThread("infer", new InferRole(settings, cluster, channel, board, inference)));
            startThread(
                    "follow-up",
                    new FollowUpPublisher(
                            settings.kafka(), cluster, board, health, followUp, settings.followUpParameter()));
        } else {
            board.forgoInference();
        }
        if (settings.survey().hasRoles()) {
            startSurveyRoles(new SurveyMetrics(metrics, settings.survey(), health));
        }
        if (settings.infers() || settings.survey().assembly() != null) {
            workers.add(startThread("waiting", new WaitingReader(settings.kafka(), cluster, board, waiting)));
        }
        startThread("broker-watch", this::watchBroker);
        startThread("health-monitor", new StreamHealthMonitor(settings, cluster, board, health));
        board.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        board.stop();
        long deadline =
                System.currentTimeMillis() + (board.isBrokerReachable() ? ServiceThreads.STOP_GRACE.toMillis() : 0);
        for (Thread worker : workers) {
            worker.join(Math.max(1, deadline - System.currentTimeMillis()));
        }
        cluster.close();
    }

    private void startSurveyRoles(SurveyMetrics metrics) {
        AssemblySpec assembly = settings.survey().assembly();
        if (assembly != null) {
            AssembleRole role = new AssembleRole(settings, assembly, cluster, board, health, metrics);
            workers.add(startThread("assemble", role.assembly()));
            workers.add(startThread("assemble", role.joinByPosition()));
        }
        for (SourceSettings source : settings.survey().sources()) {
            workers.add(startThread("adapt", new AdaptRole(settings, source, cluster, board, health, metrics)));
        }
    }

    private void watchBroker() throws InterruptedException {
        String servers = settings.kafka().bootstrapServers();
        for (boolean first = true; !board.isStopping(); first = false) {
            try {
                if (cluster.ping(PING_TIMEOUT) == 1) {
                    channel.keepConnected();
                }
                if (!board.isBrokerReachable()) {
                    LOG.infof("Connected to Kafka at %s", servers);
                }
                board.setBrokerReachable(true, false);
            } catch (KafkaException e) {
                if ((first || board.isBrokerReachable()) && !board.isStopping()) {
                    LOG.warnf(
                            "Cannot reach Kafka at %s, and will keep trying: %s",
                            servers, settings.kafka().describe(e));
                }
                board.setBrokerReachable(false, e instanceof AuthenticationException);
            }
            Thread.sleep(PING_INTERVAL.toMillis());
        }
    }

    private Thread startThread(String name, ServiceThreads.Work work) {
        return ServiceThreads.start(name, failure -> board.giveUp(name, failure), work);
    }
}
