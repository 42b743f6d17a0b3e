package io.beamsstream.stream.infer;

import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.Report;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.DeadLetters;
import io.beamsstream.stream.kafka.Transactions;
import io.beamsstream.stream.kafka.WritersSeat;
import io.beamsstream.stream.monitor.InferenceMetrics;
import io.beamsstream.stream.state.InputPosition;
import io.beamsstream.stream.state.Progress;
import io.beamsstream.stream.state.Results;
import io.beamsstream.stream.state.Snapshot;
import io.beamsstream.stream.state.SnapshotSaver;
import io.beamsstream.stream.state.StateFormat;
import io.beamsstream.stream.state.StoredState;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jboss.logging.Logger;

/**
 * The one replica that infers, for as long as its commits succeed. It changes its memory first and commits afterwards, so
 * after any exception it must be thrown away, along with the state that it was given.
 */
final class Writer implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Writer.class);

    /** Twice this leaves half of a stop's grace for the batch in hand. */
    private static final Duration SNAPSHOT_PATIENCE = ServiceThreads.STOP_GRACE.dividedBy(4);

    private final ClusterAdmin cluster;
    private final KafkaAccess kafka;
    private final WritersSeat seat;
    private final Transactions transactions;
    private final InferenceMetrics metrics;
    private final ResultRecords records;
    private final Inference inference;
    private final BatchIngester ingester;
    private final Map<String, MembershipPublisher> memberships = new HashMap<>();

    /** Of analyses that were dropped, or are no longer mixtures. */
    private final Deque<MembershipPublisher> withdrawing = new ArrayDeque<>();

    private final Function<String, MembershipPublisher> newPublisher;
    private final EarlierOutputs earlier;
    private final String inputId;
    private final String blinding;
    private final BacklogPolicy backlogPolicy;
    private final SnapshotSaver snapshots;
    private final CommitExecutor commits = new CommitExecutor();

    /** What Kafka holds. */
    private volatile Results committed;

    /** What memory holds, which may be a batch ahead. */
    private Results latest;

    /** @param state all that was committed before {@code transactions} fenced the last writer */
    Writer(
            ServiceSettings settings,
            ClusterAdmin cluster,
            WritersSeat seat,
            Transactions transactions,
            StoredState state,
            InferRole.Evaluators evaluators,
            InferenceMetrics metrics) {
        this.cluster = cluster;
        this.seat = seat;
        this.transactions = transactions;
        this.metrics = metrics;
        kafka = settings.kafka();
        blinding = settings.blinding();
        backlogPolicy = new BacklogPolicy(
                () -> cluster.offsets(cluster.partitions(Topic.DETECTIONS), OffsetSpec.latest()), System::nanoTime);
        snapshots = new SnapshotSaver(kafka, settings.analyses(), cluster, state);
        StateFormat format = new StateFormat(kafka.name(Topic.STATE));
        records = new ResultRecords(kafka, format);
        committed = state.committed();
        latest = committed;
        inputId = cluster.topicId(Topic.DETECTIONS);
        warnOfLostInput();
        inference = new Inference(
                settings.analyses(),
                settings.sampler(),
                evaluators.live(),
                evaluators.background(),
                state.catalog,
                state.checkpoints(),
                new InferenceLog(metrics));
        ingester = new BatchIngester(settings, inference, state, format, DeadLetters.on(cluster, kafka));
        earlier = new EarlierOutputs(kafka, cluster, state.catalog);
        newPublisher = name -> new MembershipPublisher(settings, name, state.catalog, earlier.slots);
        settings.analyses().stream()
                .filter(analysis -> analysis.isMixture())
                .forEach(analysis -> memberships.put(analysis.name(), newPublisher.apply(analysis.name())));
    }

    /** Publishes only if what is stored is not for these settings, or lags. Results under another blinding go at once. */
    void start() throws InterruptedException {
        inference.update();
        Progress stored = latest.progress();
        List<ProducerRecord<byte[], byte[]>> transaction = new ArrayList<>();
        if (!stored.blinding().equals(blinding)) {
            transaction.addAll(records.tombstones(earlier.readResultKeys()));
            latest = new Results(stored, List.of(), Map.of());
        }
        if (inference.isSaved()
                && stored.posteriors().equals(inference.posteriors())
                && latest.building().isEmpty()
                && latest.reports().stream().noneMatch(Report::lags)) {
            LOG.infof("Resumed at sequence %d without refitting", stored.sequence());
        } else {
            publish(transaction, ingester.take(List.of()), position(), () -> {});
            commits.finish();
        }
        earlier.start();
    }

    void process(Burst fetched) throws InterruptedException {
        long began = System.nanoTime();
        ConsumerRecords<byte[], byte[]> batch = fetched.unreadAt(position());
        if (batch.count() < fetched.count()) {
            LOG.infof("Passing over %d messages that Kafka has delivered again", fetched.count() - batch.count());
        }
        if (batch.isEmpty()) {
            return;
        }
        BatchIngester.Ingested ingested = ingester.take(batch);
        InputPosition position = position().after(batch);
        Backlog backlog = backlogPolicy.after(batch.count(), position.offsets());
        if (backlog == Backlog.LARGE) {
            inference.catchUp();
        } else {
            inference.update();
        }
        publish(new ArrayList<>(), ingested, position, () -> {
            metrics.committed(batch, ingested.messages(), ingested.deadLetters(), System.nanoTime() - began);
            if (!ingested.deadLetters().isEmpty()) {
                LOG.warnf("Sent unusable messages to %s: %s", kafka.name(Topic.DEAD_LETTERS), ingested.deadLetters());
            }
        });
        if (backlog != Backlog.LARGE) {
            commits.finish();
        }
        if (backlog == Backlog.NONE) {
            advanceSnapshot();
        }
        backlogPolicy.batchDone();
    }

    /** Does the work that is due when no message has come. */
    void idle() throws InterruptedException {
        commits.finish();
        Backlog backlog = backlogPolicy.whileIdle();
        if (backlog == Backlog.NONE && inference.isOverdue()) {
            inference.update();
            publish(new ArrayList<>(), ingester.take(List.of()), position(), () -> {});
        } else {
            commit(new ArrayList<>(), () -> {});
        }
        commits.finish();
        if (backlog == Backlog.NONE) {
            advanceSnapshot();
        }
    }

    /** Saves the next writer some time. Nothing is lost if it fails. */
    void handOver() throws InterruptedException {
        commits.finish();
        Snapshot written = snapshots.takeWritten(SNAPSHOT_PATIENCE);
        rewriteState();
        if (written != null) {
            snapshots.seal(written, latest.progress().sequence());
        }
        snapshots.awaitSeal(SNAPSHOT_PATIENCE);
    }

    /** Where to read on from. The stored offsets decide, and not the group's, which may expire or outlive the state. */
    InputPosition position() {
        return latest.progress().positionIn(inputId);
    }

    Results committed() {
        return committed;
    }

    @Override
    public void close() {
        inference.abandon();
        commits.close();
        snapshots.close();
        earlier.close();
    }

    /** Adds the next estimates to a transaction, and starts it. */
    private void publish(
            List<ProducerRecord<byte[], byte[]>> transaction,
            BatchIngester.Ingested ingested,
            InputPosition position,
            Runnable afterwards)
            throws InterruptedException {
        Results last = latest;
        latest = ResultRecords.next(last, inference, ingested, inputId, position, blinding);
        transaction.addAll(ingested.records());
        transaction.addAll(records.messages(latest));
        transaction.addAll(records.state(latest, inference.newCheckpoints(), last));
        commit(transaction, afterwards);
    }

    /** Adds the memberships and tombstones that are due, and starts the transaction unless it is empty. */
    private void commit(List<ProducerRecord<byte[], byte[]>> transaction, Runnable afterwards)
            throws InterruptedException {
        EarlierOutputs.Found found = earlier.take();
        if (found != null) {
            resumeMemberships(found.memberships());
            transaction.addAll(records.tombstonesOfDropped(found.resultKeys(), latest.progress()));
        }
        for (Report report : latest.reports()) {
            MembershipPublisher publisher = memberships.get(report.analysis());
            if (publisher != null) {
                transaction.addAll(publisher.drain(inference, report));
            }
        }
        if (!withdrawing.isEmpty() && !transaction.addAll(withdrawing.getFirst().withdraw())) {
            withdrawing.removeFirst();
        }
        if (!transaction.isEmpty()) {
            Results results = latest;
            Map<Integer, Long> offsets = position().offsets();
            commits.start(() -> {
                transactions.commit(transaction, offsets, seat);
                afterwards.run();
                committed = results;
            });
        }
    }

    private void resumeMemberships(Map<String, float[]> published) {
        memberships.forEach(
                (analysis, publisher) -> publisher.resumeFrom(published.getOrDefault(analysis, new float[0])));
        published.forEach((analysis, probabilities) -> {
            if (!memberships.containsKey(analysis)) {
                withdrawing.add(newPublisher.apply(analysis));
                withdrawing.getLast().resumeFrom(probabilities);
            }
        });
    }

    private void advanceSnapshot() throws InterruptedException {
        Snapshot written = snapshots.takeWritten(Duration.ZERO);
        if (written != null) {
            rewriteState();
            snapshots.seal(written, latest.progress().sequence());
        }
        snapshots.startIfDue();
    }

    /** Writes all of the state again but for its objects, so that a reader can start from here. */
    private void rewriteState() {
        transactions.commit(records.state(latest, inference.allCheckpoints(), Results.NOTHING));
    }

    private void warnOfLostInput() {
        new InputLoss(
                        kafka.name(Topic.DETECTIONS),
                        inputId,
                        cluster.offsets(cluster.partitions(Topic.DETECTIONS), OffsetSpec.earliest()),
                        cluster.expires(Topic.DETECTIONS))
                .warnings(latest.progress())
                .forEach(LOG::warn);
    }
}
