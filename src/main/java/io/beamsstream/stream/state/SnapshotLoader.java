package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.TopicReader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads the latest snapshot, if it suits the state topic and the settings. */
@Internal
public record SnapshotLoader(KafkaAccess kafka, List<AnalysisSpec> analyses, ClusterAdmin cluster) {
    /** A process runs one service, and this is begun before anything exists that could hold it. */
    private static final AtomicReference<Future<Result>> HEAD_START = new AtomicReference<>();

    sealed interface Result {}

    record Loaded(Snapshot snapshot, StoredState state) implements Result {}

    record Unusable(String reason) implements Result {}

    record Absent() implements Result {}

    /** Does the first {@link #load} now, on another thread. */
    public static void startEarly(KafkaAccess kafka, List<AnalysisSpec> analyses) {
        HEAD_START.set(CompletableFuture.supplyAsync(
                () -> {
                    try (ClusterAdmin own = new ClusterAdmin(kafka)) {
                        return new SnapshotLoader(kafka, analyses, own).read();
                    }
                },
                work -> ServiceThreads.named("restore").newThread(work).start()));
    }

    Result load() throws InterruptedException {
        Future<Result> early = HEAD_START.getAndSet(null);
        try {
            return early == null ? read() : early.get();
        } catch (ExecutionException perhapsTooEarlyForTheBroker) {
            return load();
        } catch (RuntimeException failure) {
            return new Unusable("it cannot be read: " + kafka.describe(failure));
        }
    }

    private Result read() {
        long end = cluster.hasAll(List.of(Topic.STATE, Topic.SNAPSHOTS))
                ? cluster.firstPartitionOffset(Topic.SNAPSHOTS, OffsetSpec.latest())
                : 0;
        if (end == 0) {
            return new Absent();
        }
        try (TopicReader reader = new TopicReader(kafka, cluster, Topic.SNAPSHOTS)) {
            Snapshot snapshot = lastHead(reader, end);
            if (snapshot == null) {
                return new Unusable("it is unfinished, or from a newer release");
            }
            if (!snapshot.stateId().equals(cluster.topicId(Topic.STATE))) {
                return new Unusable("it is of an earlier state topic");
            }
            StoredState state = new StoredState(analyses);
            reader.seek(snapshot.firstOffset());
            reader.readCommitted(records -> records.forEach(record -> snapshot.load(record, state)));
            String gap = snapshot.whyIncomplete(state.catalog, AnalysisSpec.cutFields(analyses));
            if (gap != null) {
                return new Unusable(gap);
            }
            return state.catalog.size() == snapshot.objects()
                    ? new Loaded(snapshot, state)
                    : new Unusable("some of its pages are missing");
        }
    }

    private static @Nullable Snapshot lastHead(TopicReader reader, long end) {
        List<ConsumerRecord<byte[], byte[]>> last = new ArrayList<>();
        reader.seek(end - 1);
        reader.readCommitted(last::addAll);
        return last.isEmpty() ? null : Snapshot.headedBy(last.get(0));
    }
}
