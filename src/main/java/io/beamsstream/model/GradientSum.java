package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.Parameter;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The log likelihood's gradient at one point, added up block by block. It belongs to one thread. */
@Internal
public interface GradientSum {
    /** Returns the block's log likelihood. */
    default double add(Block block) {
        return add(block, null);
    }

    /** The same. It also sets each row's derivative by each of the likelihood's observables, if there is room for them. */
    double add(Block block, double @Nullable [][] byObservable);

    /** Gives the derivative by each parameter's value, perhaps in parts, and perhaps also for parameters that are fixed. */
    void report(ObjDoubleConsumer<Parameter> derivatives);
}
