package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.TopicReader;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Reads the committed state: from a snapshot and what followed it if there is one that fits, and otherwise whole. */
@Internal
public record StateRestorer(KafkaAccess kafka, List<AnalysisSpec> analyses, ClusterAdmin cluster) {
    private static final Logger LOG = Logger.getLogger(StateRestorer.class);

    /** Extra fields that no cut names may take this part of the heap, which leaves the advised sizes their room to grow. */
    private static final int EXTRAS_DIVISOR = 8;

    static Catalog emptyCatalog(List<AnalysisSpec> analyses) {
        return new Catalog(
                AnalysisSpec.cutFields(analyses), Runtime.getRuntime().maxMemory() / EXTRAS_DIVISOR, LOG::warn);
    }

    /** Leaves the reader of the state topic at the end of what is committed. */
    public StoredState restore(TopicReader stateReader) throws InterruptedException {
        StoredState state = fromSnapshot(stateReader);
        if (state == null) {
            state = new StoredState(analyses);
            stateReader.rewind();
            stateReader.readCommitted(state::apply);
        }
        return state;
    }

    private @Nullable StoredState fromSnapshot(TopicReader stateReader) throws InterruptedException {
        SnapshotLoader.Result result = new SnapshotLoader(kafka, analyses, cluster).load();
        if (result instanceof SnapshotLoader.Unusable unusable) {
            passOver(unusable.reason());
        }
        if (!(result instanceof SnapshotLoader.Loaded loaded)) {
            return null;
        }
        Snapshot snapshot = loaded.snapshot();
        StoredState state = loaded.state();
        stateReader.seek(snapshot.stateOffset());
        stateReader.readCommitted(state::apply);
        if (state.progress().sequence() < snapshot.sequence()
                || !snapshot.stateId().equals(cluster.topicId(Topic.STATE))) {
            passOver("the state topic does not follow on from it");
            return null;
        }
        LOG.infof(
                "Read a snapshot of %d objects, and %d later changes", snapshot.objects(), state.changesSinceSnapshot);
        return state;
    }

    private static void passOver(String reason) {
        LOG.infof("Reading the whole state, and not the snapshot, because %s", reason);
    }
}
