package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A term of the posterior that belongs to no object, such as another probe. It counts once, however the objects arrive. */
@Internal
public interface Factor extends ModelPart {
    /** Finite wherever the prior is not zero. Several threads may call it at once. */
    double logLikelihood(ParameterValues values);

    /** Whether it reads the cosmology's parameters themselves, and not μ(z). It may then read only those and other probes'. */
    default boolean isProbe() {
        return false;
    }

    /** Whether it fixes some combinations of the parameters a hundred times better than the others. */
    default boolean makesThinRidge() {
        return false;
    }

    /** A probe's residuals, made independent and of unit variance. */
    default double[] pulls(ParameterValues values) {
        throw new UnsupportedOperationException("this factor is no probe");
    }

    /** One that holds objects gives itself for those in these slots alone. */
    default Factor over(IntPredicate slots) {
        return this;
    }

    /** One that holds objects gives, by slot, an object's log likelihood given all the others at each of these values. */
    default @Nullable IntFunction<double[]> conditionals(List<ParameterValues> values) {
        return null;
    }

    /** As {@link GradientSum#report}. It is needed only beside a likelihood that has a gradient. */
    default void differentiate(ParameterValues values, ObjDoubleConsumer<Parameter> derivatives) {
        throw new UnsupportedOperationException("this factor has no gradient");
    }
}
