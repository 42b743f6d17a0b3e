package io.beamsstream.model;

import io.beamsstream.Internal;

/** What the engine needs to know of any likelihood's object, to put it in a bin. */
@Internal
public interface FittedObject {
    double z();

    /** The probability of being a Ia that the analysis goes by. */
    double pIa();
}
