package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;

/**
 * What one posterior is of, and how it is sampled.
 *
 * @param objects its analysis edits them, and tells the posterior first
 * @param leading whether it is the main analysis's own. The stream waits for its refreshes, and for no other's
 */
@Internal
public record PosteriorDefinition<T extends FittedObject>(
        String name, PosteriorModel<T> model, ObjectColumns<T> objects, SamplingStrategy strategy, boolean leading) {}
