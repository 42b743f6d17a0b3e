package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.HubbleDiagram;

/** One model's posterior, following a Hubble diagram that its analysis edits. */
@Internal
public interface Posterior {
    /** Takes in a change that is about to be made to the diagram. */
    void absorb(HubbleDiagram added, HubbleDiagram removed, UpdateMode pace);

    /** Does or starts whatever refresh or rebuild has become due, once the diagram is up to date. */
    void maintain(UpdateMode pace);

    /** Whether {@link #maintain} has work to do though the diagram has not changed. */
    boolean isOverdue();

    /** Rises whenever the samples move. */
    long generation();

    PosteriorSamples samples();

    /** Adds the evidence and the diagnostics to an estimate. */
    void describe(ObjectNode estimate);
}
