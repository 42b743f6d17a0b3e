package io.beamsstream.stream;

import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Reads the committed state: from a snapshot and what followed it if there is one that fits, and otherwise whole. */
record Restorer(ServiceSettings settings, Cluster cluster) {
    private static final Logger LOG = Logger.getLogger(Restorer.class);

    /** Leaves the reader of the state topic at the end of what is committed. */
    StoredState restore(TopicReader stateReader) throws InterruptedException {
        StoredState state = fromSnapshot(stateReader);
        if (state == null) {
            state = new StoredState(settings.analyses());
            stateReader.rewind();
            stateReader.readCommitted(state::apply);
        }
        return state;
    }

    private @Nullable StoredState fromSnapshot(TopicReader stateReader) throws InterruptedException {
        SnapshotLoader.Result result = new SnapshotLoader(settings, cluster).load();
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
