package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import java.util.Map;
import java.util.Objects;

/** One value of every parameter of a model, fixed ones included. */
@Internal
public final class ParameterValues {
    private final Map<String, Integer> indices;
    private final double[] values;

    ParameterValues(Map<String, Integer> indices, double[] values) {
        this.indices = indices;
        this.values = values;
    }

    public double of(Parameter parameter) {
        return values[Objects.requireNonNull(indices.get(parameter.name()), parameter.name())];
    }

    /** The same but for one parameter, as a finite difference needs. */
    public ParameterValues plus(Parameter parameter, double step) {
        double[] moved = values.clone();
        moved[Objects.requireNonNull(indices.get(parameter.name()), parameter.name())] += step;
        return new ParameterValues(indices, moved);
    }

    /** For a parameter that only some forms of a model have. */
    public double of(Parameter parameter, double ifAbsent) {
        Integer index = indices.get(parameter.name());
        return index == null ? ifAbsent : values[index];
    }
}
