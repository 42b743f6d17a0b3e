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

    private final double keptShare;

    /** @param keptShare of the objects. More changes than that are only counted, since nobody will follow them */
    PendingChanges(ObjectColumns<T> objects, double keptShare) {
        this.keptShare = keptShare;
        before = objects.snapshot();
        added = before.sameLayout(List.of());
        removed = before.sameLayout(List.of());
    }

    void add(ObjectColumns<T> moreAdded, ObjectColumns<T> moreRemoved) {
        count += Math.max(moreAdded.size(), moreRemoved.size());
        if (areAllKept()) {
            added.addAll(moreAdded);
            removed.addAll(moreRemoved);
        }
    }

    boolean areAllKept() {
        return !(count > keptShare * before.size());
    }
}
