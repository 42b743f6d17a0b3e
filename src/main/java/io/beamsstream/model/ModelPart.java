package io.beamsstream.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;
import java.util.function.Consumer;

/** What a likelihood and a factor have in common: each brings parameters, and may read those of the other parts. */
@Internal
public interface ModelPart {
    /** With their default priors. Their order is that of estimates, chains and checkpoints. */
    List<Parameter> parameters();

    /** False where values that are each within their prior are not possible together. */
    default boolean allows(ParameterValues values) {
        return true;
    }

    /** Adds to an estimate what its reader must know of this part. */
    default void describe(ObjectNode estimate, Consumer<String> warnings) {}
}
