package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.parameter.ParameterValues;

/** A term of the posterior that belongs to no object, such as another probe. It counts once, however the objects arrive. */
@Internal
public interface Factor extends ModelPart {
    /** Finite wherever the prior is not zero. Several threads may call it at once. */
    double logLikelihood(ParameterValues values);
}
