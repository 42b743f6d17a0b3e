package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Sender;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Copies the catalogue to the snapshot topic, beside the stream. Pages may catch changes that are never committed, so the head
 * that makes them usable waits for the writer's next commit. A snapshot that fails costs a slower restart, and nothing else.
 */
@Internal
public final class SnapshotSaver implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(SnapshotSaver.class);

    /** Fewer are read from the state topic in a moment. */
    private static final int FEWEST_CHANGES = 20_000;

    /** One is due when this part of the catalogue has changed, so that the cost per change is constant. */
    private static final int DUE_DIVISOR = 10;

    private final KafkaAccess kafka;
    private final List<AnalysisSpec> analyses;
    private final ClusterAdmin cluster;
    private final StoredState state;
    private final String topic;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(ServiceThreads.named("snapshot"));
    private @Nullable Future<Snapshot> pages;
    private Future<?> head = CompletableFuture.completedFuture(true);

    public SnapshotSaver(KafkaAccess kafka, List<AnalysisSpec> analyses, ClusterAdmin cluster, StoredState state) {
        this.kafka = kafka;
        this.analyses = analyses;
        this.cluster = cluster;
        this.state = state;
        topic = kafka.name(Topic.SNAPSHOTS);
    }

    /** Everything in memory must be committed. */
    public void startIfDue() {
        int objects = state.catalog.size();
        if (pages == null && state.changesSinceSnapshot >= Math.max(FEWEST_CHANGES, objects / DUE_DIVISOR)) {
            state.changesSinceSnapshot = 0;
            long stateOffset = cluster.firstPartitionOffset(Topic.STATE, OffsetSpec.latest());
            pages = submit(() -> sendPages(objects, stateOffset));
        }
    }

    /** The snapshot whose pages are all written by the end of the wait, if any. The caller must then {@link #seal} it. */
    public @Nullable Snapshot takeWritten(Duration patience) throws InterruptedException {
        if (pages == null || (patience.isZero() && !pages.isDone())) {
            return null;
        }
        try {
            Snapshot written = pages.get(patience.toMillis(), TimeUnit.MILLISECONDS);
            pages = null;
            return written;
        } catch (ExecutionException alreadyLogged) {
            pages = null;
            return null;
        } catch (TimeoutException unfinished) {
            return null;
        }
    }

    /** The writer must have committed, since the pages were written, every state record that is not an object's. */
    public void seal(Snapshot snapshot, long sequence) {
        head = submit(() -> {
            try (Sender sender = new Sender(kafka)) {
                sender.send(snapshot.wholeAt(sequence).head(topic));
                sender.flush();
            }
            LOG.infof("Saved a snapshot of %d objects", snapshot.objects());
            return true;
        });
    }

    public void awaitSeal(Duration patience) throws InterruptedException {
        try {
            head.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException lost) {
            // The next start reads the whole state, and says so.
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private Snapshot sendPages(int objects, long stateOffset) {
        cluster.createIfMissing(List.of(Topic.SNAPSHOTS), 1);
        Snapshot snapshot = new Snapshot(
                Snapshot.VERSION,
                UUID.randomUUID().toString(),
                cluster.firstPartitionOffset(Topic.SNAPSHOTS, OffsetSpec.latest()),
                objects,
                cluster.topicId(Topic.STATE),
                stateOffset,
                0,
                AnalysisSpec.cutFields(analyses));
        try (Sender sender = new Sender(kafka)) {
            snapshot.sendPages(state, topic, sender::send);
            sender.flush();
        }
        return snapshot.versionedFor(state.catalog);
    }

    private <T> Future<T> submit(Callable<T> work) {
        return thread.submit(() -> {
            try {
                return work.call();
            } catch (RuntimeException failure) {
                if (!thread.isShutdown()) {
                    LOG.warnf(
                            "Cannot save a snapshot to %s, so a restart will be slower. Nothing is lost: %s",
                            topic, kafka.describe(failure));
                }
                throw failure;
            }
        });
    }
}
