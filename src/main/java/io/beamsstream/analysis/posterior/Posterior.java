package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;

/** One model's posterior, following the objects that its analysis edits. */
@Internal
public interface Posterior<T extends FittedObject> {
    /** Takes in a change that is about to be made to the objects. */
    void absorb(ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode);

    /**
     * Does or starts whatever refresh or rebuild has become due, once the objects are up to date.
     *
     * @param deadline until when it may wait for work that it gives to the background, on the clock of {@link System#nanoTime}
     */
    void maintain(UpdateMode mode, long deadline);

    /** How many changes of objects the samples lack, while the background takes them in. */
    default int lag() {
        return 0;
    }

    /** How many objects the samples are of. */
    int objects();

    /** Whether {@link #maintain} has work to do though the objects have not changed. */
    boolean isOverdue();

    /** Rises whenever the samples move. */
    long generation();

    PosteriorSamples<T> samples();

    /** Gives up any work in the background. */
    default void abandon() {}

    /** Adds the evidence and the diagnostics to an estimate. */
    void describe(ObjectNode estimate);
}
