package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import java.util.Map;
import java.util.Objects;

/** One value of every parameter of a model, fixed ones included. */
@Internal
public final class ParameterValues {
    private final Map<String, Integer> indices;
    private final double[] values;

    /** Whether any of the {@link Features} may be other than zero, or its derivative be wanted. */
    final boolean hasFeatures;

    ParameterValues(Map<String, Integer> indices, double[] values, boolean hasFeatures) {
        this.hasFeatures = hasFeatures;
        this.indices = indices;
        this.values = values;
    }

    public double of(Parameter parameter) {
        return values[Objects.requireNonNull(indices.get(parameter.name()), parameter.name())];
    }

    /** The same but for one parameter, as a finite difference needs. */
    public ParameterValues plus(Parameter parameter, double step) {
        return with(parameter, of(parameter) + step);
    }

    public ParameterValues with(Parameter parameter, double value) {
        double[] moved = values.clone();
        moved[Objects.requireNonNull(indices.get(parameter.name()), parameter.name())] = value;
        return new ParameterValues(indices, moved, hasFeatures);
    }

    /** For a parameter that only some forms of a model have. */
    public double of(Parameter parameter, double ifAbsent) {
        Integer index = indices.get(parameter.name());
        return index == null ? ifAbsent : values[index];
    }

    boolean has(Parameter parameter) {
        return indices.containsKey(parameter.name());
    }
}
