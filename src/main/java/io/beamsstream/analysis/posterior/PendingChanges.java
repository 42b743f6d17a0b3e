package io.beamsstream.analysis.posterior;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import java.util.List;

/** The objects as they were at one moment, and what has been added and removed since. A revision is one of each. */
final class PendingChanges<T extends FittedObject> {
    final ObjectColumns<T> before;
    final ObjectColumns<T> added;
    final ObjectColumns<T> removed;

    /** Of the objects that changed. */
    int count;

    PendingChanges(ObjectColumns<T> objects) {
        before = objects.snapshot();
        added = before.sameLayout(List.of());
        removed = before.sameLayout(List.of());
    }

    void add(ObjectColumns<T> moreAdded, ObjectColumns<T> moreRemoved) {
        added.addAll(moreAdded);
        removed.addAll(moreRemoved);
        count += Math.max(moreAdded.size(), moreRemoved.size());
    }
}
