package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;

/**
 * One model's posterior at one moment, whichever sampler found it.
 *
 * @param objects how many the samples are of
 * @param generation rises whenever the samples move
 * @param fields what the sampler adds to an estimate: its diagnostics, and any evidence
 */
@Internal
public record Posterior<T extends FittedObject>(
        PosteriorSamples<T> samples, int objects, long generation, ObjectNode fields) {
    public void describe(ObjectNode estimate) {
        estimate.setAll(fields.deepCopy());
    }
}
