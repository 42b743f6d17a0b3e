package io.beamsstream.simulation;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;

/** Chooses among things that each have a share. */
final class Shares {
    private Shares() {}

    /** The shares need not add up to one. A choice of one takes no random number. */
    static <T> T pick(List<T> choices, ToDoubleFunction<T> share, UniformRandomProvider random) {
        if (choices.size() > 1) {
            double pick =
                    random.nextDouble() * choices.stream().mapToDouble(share).sum();
            for (T choice : choices) {
                pick -= share.applyAsDouble(choice);
                if (pick < 0) {
                    return choice;
                }
            }
        }
        return choices.get(choices.size() - 1);
    }
}
