package io.beamsstream.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;
import java.util.function.Consumer;

/** A likelihood's own comparison of the objects with what it predicts for them, kept as sums that follow the sample. */
@Internal
public interface ModelCheck<T> {
    /**
     * Adds an object if the sign is 1, and takes it out again if it is -1.
     *
     * @param predictions the posterior mean of {@link ModelAtPoint.ObjectFit#predictions}
     */
    void tally(T object, double iaProbability, double[] predictions, int sign);

    /**
     * Adds to the estimate's health, and says in words whatever is wrong.
     *
     * @param draws from the posterior
     * @param simulated what this same check made of the simulation that corrects the analysis; a missing node if there is none
     */
    void describe(List<ParameterValues> draws, JsonNode simulated, ObjectNode health, Consumer<String> warnings);
}
