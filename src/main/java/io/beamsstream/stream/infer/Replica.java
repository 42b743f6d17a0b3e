package io.beamsstream.stream.infer;

import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.TopicReader;
import io.beamsstream.stream.kafka.Transactions;
import io.beamsstream.stream.monitor.InferenceMetrics;
import io.beamsstream.stream.state.Progress;
import io.beamsstream.stream.state.Results;
import io.beamsstream.stream.state.StateRestorer;
import io.beamsstream.stream.state.StoredState;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One run of this replica: it restores the state, follows it as a standby, and writes once the group gives it the input.
 * A run ends at the first failure or loss of that role, and the next starts again from what Kafka holds. That is the only
 * rollback there is, and it is the same path as a restart.
 */
final class Replica implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Replica.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration TOPIC_CHECK_INTERVAL = Duration.ofSeconds(10);

    private final ServiceSettings settings;
    private final ClusterAdmin cluster;
    private final DetectionChannel channel;
    private final InferRole.Evaluators evaluators;
    private final InferenceMetrics metrics;
    private final StatusBoard board;
    private final BlindingGuard blinding;
    private StoredState state;
    private List<String> topicIds = List.of();
    private long lastTopicCheck = System.nanoTime();
    private @Nullable TopicReader stateReader;
    private @Nullable Transactions transactions;

    Replica(
            ServiceSettings settings,
            ClusterAdmin cluster,
            DetectionChannel channel,
            InferRole.Evaluators evaluators,
            InferenceMetrics metrics,
            StatusBoard board) {
        this.settings = settings;
        this.cluster = cluster;
        this.channel = channel;
        this.evaluators = evaluators;
        this.metrics = metrics;
        this.board = board;
        blinding = new BlindingGuard(settings);
        state = new StoredState(settings.analyses());
    }

    /** Returns when the service is stopping, or this replica has been the writer and is no longer. */
    void run() throws InterruptedException {
        channel.fallOutOfStep();
        cluster.createIfMissing(
                EnumSet.of(
                        Topic.DETECTIONS,
                        Topic.ESTIMATES,
                        Topic.CONTAMINANTS,
                        Topic.MEMBERSHIPS,
                        Topic.DEAD_LETTERS,
                        Topic.STATUS,
                        Topic.STATE),
                settings.partitions());
        cluster.requireCompacted(Topic.STATE);
        topicIds = topicIds();
        TopicReader reader = new TopicReader(settings.kafka(), cluster, Topic.STATE);
        stateReader = reader;
        // Before anything is fenced or written, so that state in a newer format is refused untouched.
        state = new StateRestorer(settings.kafka(), settings.analyses(), cluster).restore(reader);
        blinding.requireKeyOrConsent(state.progress());
        standBy(reader);
        if (!board.isStopping()) {
            write(reader);
        }
    }

    @Override
    public void close() {
        if (stateReader != null) {
            stateReader.close();
        }
        if (transactions != null) {
            transactions.close();
        }
    }

    private void standBy(TopicReader reader) {
        Progress none = Results.NOTHING.progress();
        Progress shown = none;
        while (!board.isStopping() && channel.group().assignment() != GroupStatus.Assignment.WRITER) {
            reader.poll(state::apply);
            if (state.isWhole() && !state.progress().equals(shown)) {
                shown = state.progress();
                blinding.requireKeyOrConsent(state.progress());
                show(state.committed());
            }
            if (channel.group().assignment() == GroupStatus.Assignment.STANDBY && !shown.equals(none)) {
                board.assume(StatusBoard.Role.STANDBY);
            }
        }
    }

    private void write(TopicReader reader) throws InterruptedException {
        GroupStatus group = channel.group();
        long term = group.term();
        transactions = new Transactions(settings.kafka());
        reader.catchUp(transactions, state::apply);
        reader.close();
        stateReader = null;
        blinding.requireKeyOrConsent(state.progress());
        blinding.announceChange(state.progress());
        LOG.infof("Taking over as the writer, with %d objects stored", state.catalog.size());
        try (Writer writer =
                new Writer(settings, cluster, group.seat(term), transactions, state, evaluators, metrics)) {
            writer.start();
            show(writer.committed());
            board.assume(StatusBoard.Role.WRITER);
            followInput(writer, group, term);
        }
    }

    private void followInput(Writer writer, GroupStatus group, long term) throws InterruptedException {
        while (!board.isStopping() && group.term() == term) {
            requireSameTopics();
            if (!channel.isInStep() && group.assignment() == GroupStatus.Assignment.WRITER) {
                channel.seek(writer.position().offsets());
            }
            ConsumerRecords<byte[], byte[]> batch = channel.next(POLL, Integer.MAX_VALUE);
            if (batch != null) {
                writer.process(Burst.gather(batch, channel::next, state.catalog.size(), settings.batchSize()));
            } else if (group.assignment() == GroupStatus.Assignment.WRITER) {
                writer.idle();
            }
            show(writer.committed());
        }
        if (board.isStopping()) {
            writer.handOver();
        }
    }

    /** A topic that is deleted and made again keeps its name, and Kafka's clients carry on as if nothing had happened. */
    private void requireSameTopics() {
        if (System.nanoTime() - lastTopicCheck > TOPIC_CHECK_INTERVAL.toNanos() && board.isBrokerReachable()) {
            lastTopicCheck = System.nanoTime();
            if (!topicIds().equals(topicIds)) {
                throw new KafkaException("the detections or state topic has been replaced");
            }
        }
    }

    private List<String> topicIds() {
        return List.of(cluster.topicId(Topic.DETECTIONS), cluster.topicId(Topic.STATE));
    }

    private void show(Results committed) {
        Results visible = blinding.visible(committed);
        if (board.show(visible, state.catalog)) {
            metrics.show(visible.reports());
        }
    }
}
