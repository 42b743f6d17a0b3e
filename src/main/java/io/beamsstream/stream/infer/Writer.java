package io.beamsstream.stream.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.UserText;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.DeadLetters;
import io.beamsstream.stream.kafka.Topic;
import io.beamsstream.stream.kafka.Transactions;
import io.beamsstream.stream.monitor.InferenceMetrics;
import io.beamsstream.stream.state.History;
import io.beamsstream.stream.state.Progress;
import io.beamsstream.stream.state.Results;
import io.beamsstream.stream.state.Snapshot;
import io.beamsstream.stream.state.SnapshotSaver;
import io.beamsstream.stream.state.StateFormat;
import io.beamsstream.stream.state.StoredState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jboss.logging.Logger;

/**
 * The one replica that infers, for as long as its commits succeed. It changes its memory first and commits afterwards, so
 * after any exception it must be thrown away, along with the state that it was given.
 */
final class Writer implements Inference.Listener, AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Writer.class);

    /** Twice this leaves half of a stop's grace for the batch in hand. */
    private static final Duration SNAPSHOT_PATIENCE = ServiceThreads.STOP_GRACE.dividedBy(4);

    private final ClusterAdmin cluster;
    private final KafkaAccess kafka;
    private final GroupStatus group;
    private final Transactions transactions;
    private final InferenceMetrics metrics;
    private final StateFormat format;
    private final Inference inference;
    private final BatchIngester intake;
    private final Map<String, MembershipPublisher> feeds = new HashMap<>();
    private final PublishedMembershipReader reader;
    private final String inputId;
    private final BacklogDetector backlog;
    private final SnapshotSaver snapshots;
    private final CommitExecutor commits = new CommitExecutor();

    /** What Kafka holds. The fields below may be a batch ahead of it. */
    private volatile Results committed;

    private Progress progress;
    private List<Report> reports;
    private Map<String, History> histories;

    /** @param state all that was committed before {@code transactions} fenced the last writer */
    Writer(
            ServiceSettings settings,
            ClusterAdmin cluster,
            GroupStatus group,
            Transactions transactions,
            StoredState state,
            InferRole.Evaluators evaluators,
            InferenceMetrics metrics) {
        this.cluster = cluster;
        this.group = group;
        this.transactions = transactions;
        this.metrics = metrics;
        kafka = settings.kafka();
        backlog = new BacklogDetector(cluster);
        snapshots = new SnapshotSaver(settings, cluster, state);
        format = new StateFormat(kafka.name(Topic.STATE));
        progress = state.progress();
        committed = state.committed();
        reports = committed.reports();
        histories = committed.histories();
        inputId = cluster.topicId(Topic.DETECTIONS);
        warnOfLostInput();
        inference = new Inference(
                settings.analyses(),
                settings.sampler(),
                evaluators.live(),
                evaluators.background(),
                state.catalog,
                state.checkpoints(),
                this);
        intake = new BatchIngester(settings, inference, state, format, DeadLetters.on(cluster, kafka));
        List<String> mixtures = settings.analyses().stream()
                .filter(analysis -> analysis.model().isMixture())
                .map(AnalysisSpec::name)
                .toList();
        reader = new PublishedMembershipReader(kafka, cluster, state.catalog, mixtures);
        mixtures.forEach(name -> feeds.put(name, new MembershipPublisher(settings, name, state.catalog, reader)));
    }

    /** Publishes a new estimate only if the stored one is not for these settings. */
    void start() throws InterruptedException {
        inference.update();
        Map<String, Checkpoint> checkpoints = inference.newCheckpoints();
        if (checkpoints.isEmpty() && progress.posteriors().equals(inference.posteriors())) {
            LOG.infof("Resumed at sequence %d without refitting", progress.sequence());
        } else {
            commit(nextEstimates(intake.take(List.of()), offsets(), checkpoints), () -> {});
            commits.finish();
        }
        reader.start();
    }

    void process(ConsumerRecords<byte[], byte[]> batch) throws InterruptedException {
        long began = System.nanoTime();
        BatchIngester.Ingested ingested = intake.take(batch);
        Map<Integer, Long> offsets = new TreeMap<>(offsets());
        batch.forEach(record -> offsets.put(record.partition(), record.offset() + 1));
        boolean behind = backlog.remainsAfter(batch.count(), offsets);
        if (behind) {
            inference.catchUp();
        } else {
            inference.update();
        }
        commit(nextEstimates(ingested, offsets, inference.newCheckpoints()), () -> {
            metrics.committed(batch, ingested.messages(), ingested.deadLetters(), System.nanoTime() - began);
            if (!ingested.deadLetters().isEmpty()) {
                LOG.warnf("Sent unusable messages to %s: %s", kafka.name(Topic.DEAD_LETTERS), ingested.deadLetters());
            }
        });
        if (!behind) {
            commits.finish();
        }
        if (backlog.isClear()) {
            tendSnapshot();
        }
        backlog.batchTaken();
    }

    /** Does the work that is due when no message has come. */
    void idle() throws InterruptedException {
        commits.finish();
        boolean behind = backlog.remainsWhileIdle();
        if (!behind && inference.isOverdue()) {
            inference.update();
            commit(nextEstimates(intake.take(List.of()), offsets(), inference.newCheckpoints()), () -> {});
        } else if (feeds.values().stream().anyMatch(MembershipPublisher::hasPending)) {
            commit(new ArrayList<>(), () -> {});
        }
        commits.finish();
        if (!behind) {
            tendSnapshot();
        }
    }

    /** Saves the next writer some time. Nothing is lost if it fails. */
    void handOver() throws InterruptedException {
        commits.finish();
        Snapshot written = snapshots.takeWritten(SNAPSHOT_PATIENCE);
        restate();
        if (written != null) {
            snapshots.seal(written, progress.sequence());
        }
        snapshots.awaitSeal(SNAPSHOT_PATIENCE);
    }

    /** Where to read on from. The stored offsets decide, and not the group's, which may expire or outlive the state. */
    Map<Integer, Long> offsets() {
        return progress.offsetsIn(inputId);
    }

    Results committed() {
        return committed;
    }

    @Override
    public void close() {
        commits.close();
        snapshots.close();
        reader.close();
    }

    /** A compared form's time counts towards its analysis. */
    @Override
    public void refreshed(String posterior, long nanos) {
        metrics.refreshes(posterior.replaceFirst("/.*", "")).record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void rebuilding(String posterior, int objects, String reason) {
        LOG.infof(
                "Rebuilding %s from the stored catalogue of %d objects, because %s",
                posterior, objects, UserText.printable(reason));
    }

    private void tendSnapshot() throws InterruptedException {
        Snapshot written = snapshots.takeWritten(Duration.ZERO);
        if (written != null) {
            restate();
            snapshots.seal(written, progress.sequence());
        }
        snapshots.startIfDue();
    }

    /** Writes all of the state again but for its objects, so that a reader can start from here. */
    private void restate() {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        inference
                .allCheckpoints()
                .forEach((posterior, checkpoint) -> records.addAll(format.checkpoint(posterior, checkpoint)));
        reports.forEach(report -> records.add(format.report(report)));
        histories.forEach((analysis, history) -> records.add(format.history(analysis, history)));
        records.add(format.progress(progress));
        transactions.commit(records);
    }

    /** Moves on to the next sequence number, and returns all that its transaction must hold but for memberships. */
    private List<ProducerRecord<byte[], byte[]>> nextEstimates(
            BatchIngester.Ingested ingested, Map<Integer, Long> offsets, Map<String, Checkpoint> checkpoints) {
        long sequence = progress.sequence() + 1;
        reports = inference.reports(sequence, Instant.now());
        progress = new Progress(
                sequence,
                inputId,
                offsets,
                reports.stream().map(Report::analysis).toList(),
                inference.posteriors(),
                sum(progress.messages(), ingested.messages()),
                sum(progress.deadLetters(), ingested.deadLetters()));

        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(ingested.records());
        checkpoints.forEach((posterior, checkpoint) -> records.addAll(format.checkpoint(posterior, checkpoint)));
        for (Report report : reports) {
            ObjectNode estimate = report.estimate();
            progress.messages().forEach(estimate.putObject("messages")::put);
            progress.deadLetters().forEach(estimate.putObject("deadLetters")::put);
            byte[] key = report.analysis().getBytes(UTF_8);
            records.add(new ProducerRecord<>(kafka.name(Topic.ESTIMATES), key, StateFormat.json(estimate)));
            records.add(
                    new ProducerRecord<>(kafka.name(Topic.CONTAMINANTS), key, StateFormat.json(report.contaminants())));
            records.add(format.report(report));
        }
        extendHistories(records);
        records.add(format.progress(progress));
        return records;
    }

    private void extendHistories(List<ProducerRecord<byte[], byte[]>> records) {
        Map<String, History> extended = new HashMap<>();
        for (Report report : reports) {
            History before = histories.getOrDefault(report.analysis(), History.NONE);
            History after = before.with(report.estimate());
            extended.put(report.analysis(), after);
            if (!after.equals(before)) {
                records.add(format.history(report.analysis(), after));
            }
        }
        histories = extended;
    }

    /** Adds the memberships that are due, and starts the transaction. */
    private void commit(List<ProducerRecord<byte[], byte[]>> records, Runnable afterwards) throws InterruptedException {
        for (Report report : reports) {
            MembershipPublisher feed = feeds.get(report.analysis());
            if (feed != null) {
                records.addAll(feed.drain(inference, report));
            }
        }
        if (!records.isEmpty()) {
            Results next = new Results(progress, reports, histories);
            Map<Integer, Long> offsets = offsets();
            commits.start(() -> {
                transactions.commit(records, offsets, group.writersMetadata());
                afterwards.run();
                committed = next;
            });
        }
    }

    private void warnOfLostInput() {
        String input = kafka.name(Topic.DETECTIONS);
        if (!progress.inputId().isEmpty() && !progress.inputId().equals(inputId)) {
            LOG.warnf(
                    "%s has been deleted and made again: keeping the catalogue, and reading the new topic from its start",
                    input);
        }
        cluster.offsets(cluster.partitions(Topic.DETECTIONS), OffsetSpec.earliest())
                .forEach((partition, earliest) -> {
                    long next = offsets().getOrDefault(partition.partition(), earliest);
                    if (next < earliest) {
                        LOG.warnf(
                                "The broker deleted offsets %d to %d of %s before they were read: send any detections among them again",
                                next, earliest - 1, partition);
                    }
                });
    }

    private static Map<String, Long> sum(Map<String, Long> counts, Map<String, Long> more) {
        Map<String, Long> total = new TreeMap<>(counts);
        more.forEach((name, count) -> total.merge(name, count, Long::sum));
        return total;
    }
}
