package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;

/** What a likelihood and a factor have in common: each brings parameters, and may read those of the other parts. */
@Internal
public interface ModelPart {
    /** With their default priors. Their order is that of estimates, chains and checkpoints. */
    List<Parameter> parameters();

    /** False where values that are each within their prior are not possible together. */
    default boolean allows(ParameterValues values) {
        return true;
    }

    /** Whatever decides this part besides the analysis's settings and priors, as words. A change rebuilds the posterior. */
    default List<String> settings() {
        return List.of();
    }
}
