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
import io.beamsstream.survey.assemble.Outgoing;
import io.beamsstream.survey.zones.ZoneTopology;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;
import org.jboss.logging.Logger;

/** The two applications of Kafka Streams that make detections: the assembly, and the join by position beside it. */
@Internal
public final class AssembleRole {
    private static final Logger LOG = Logger.getLogger(AssembleRole.class);

    private static final List<Topic> OF_POSITIONS = List.of(Topic.GALAXIES, Topic.ASSEMBLE_POSITIONS, Topic.WAITING);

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

    public ServiceThreads.Work assembly() {
        return runner(
                "Assembly", settings.kafka().assemblerId(), settings.threads(), this::assemblyTopology, running -> {
                    if (board.setAssembling(running) && running) {
                        LOG.info("This replica is now assembling");
                    }
                });
    }

    /** It has much less to do for each alert. Objects wait for it, so it is no part of being ready. */
    public ServiceThreads.Work joinByPosition() {
        return runner(
                "The join by position",
                settings.kafka().assemblerId() + "-sky",
                Math.max(1, settings.threads() / 2),
                this::zoneTopology,
                running -> {});
    }

    private StreamsRunner runner(
            String title, String id, int threads, Supplier<Topology> topology, Consumer<Boolean> onRunning) {
        return new StreamsRunner(
                new StreamsRunner.Application(title, id, threads, topology, onRunning),
                settings,
                board,
                metrics,
                this::warnOnce);
    }

    private Topology assemblyTopology() {
        KafkaAccess kafka = settings.kafka();
        cluster.createIfMissing(List.of(Topic.DETECTIONS), settings.partitions());
        Map<Outgoing.Destination, String> outputs =
                new EnumMap<>(Map.of(Outgoing.Destination.DETECTIONS, kafka.name(Topic.DETECTIONS)));
        create(List.of(Topic.OBSERVATIONS, Topic.DEAD_LETTERS));
        cluster.createIfMissing(
                List.of(Topic.ASSEMBLE_JOURNAL_CHANGELOG, Topic.ASSEMBLE_SURROUNDINGS_CHANGELOG),
                cluster.partitions(Topic.OBSERVATIONS).size());
        try {
            create(OF_POSITIONS);
            outputs.put(Outgoing.Destination.POSITIONS, kafka.name(Topic.ASSEMBLE_POSITIONS));
            outputs.put(Outgoing.Destination.WAITING, kafka.name(Topic.WAITING));
        } catch (AuthorizationException refused) {
            // A deployment with the rights that an earlier release needed must keep working.
            warnOnce(
                    "No object is matched by position or listed as waiting, until the rights in docs/service.md are granted and"
                            + " this replica is restarted: " + kafka.describe(refused));
        }
        try {
            create(List.of(Topic.LIGHT_CURVES));
            outputs.put(Outgoing.Destination.LIGHT_CURVES, kafka.name(Topic.LIGHT_CURVES));
        } catch (AuthorizationException refused) {
            warnOnce(
                    "The dashboard draws no light curves, until the rights in docs/service.md are granted and this replica is restarted: "
                            + kafka.describe(refused));
        }
        return AssemblyTopology.build(
                spec,
                kafka.name(Topic.OBSERVATIONS),
                outputs,
                kafka.name(Topic.DEAD_LETTERS),
                new Listener(DeadLetters.on(cluster, kafka)),
                Stores::persistentKeyValueStore);
    }

    private Topology zoneTopology() {
        KafkaAccess kafka = settings.kafka();
        create(List.of(Topic.OBSERVATIONS, Topic.DEAD_LETTERS));
        create(OF_POSITIONS);
        return ZoneTopology.build(
                spec.sky(),
                kafka.name(Topic.GALAXIES),
                kafka.name(Topic.ASSEMBLE_POSITIONS),
                kafka.name(Topic.OBSERVATIONS),
                kafka.name(Topic.DEAD_LETTERS),
                new Listener(DeadLetters.on(cluster, kafka)),
                Stores::persistentKeyValueStore);
    }

    private void create(List<Topic> topics) {
        cluster.createIfMissing(topics, settings.survey().partitions());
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
