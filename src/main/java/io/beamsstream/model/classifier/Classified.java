package io.beamsstream.model.classifier;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;

/** An object with the number of its classifier: 0 for one that has the odds scale {@code A}, and from 1 for those that have their own. */
@Internal
public record Classified<T extends FittedObject>(T object, int classifier) implements FittedObject {
    @Override
    public double z() {
        return object.z();
    }

    @Override
    public double pIa() {
        return object.pIa();
    }
}
