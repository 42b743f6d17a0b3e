package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.model.HubbleDiagram;

/** One model's posterior, following a Hubble diagram that its analysis edits. */
interface Posterior {
    /** Takes in a change that is about to be made to the diagram. */
    void absorb(HubbleDiagram added, HubbleDiagram removed, Pace pace);

    /** Does or starts whatever refresh or rebuild has become due, once the diagram is up to date. */
    void maintain(Pace pace);

    /** Whether {@link #maintain} has work to do though the diagram has not changed. */
    boolean isOverdue();

    /** Rises whenever the samples move. */
    long generation();

    PosteriorSamples samples();

    /** Adds the evidence and the diagnostics to an estimate. */
    void describe(ObjectNode estimate);
}
