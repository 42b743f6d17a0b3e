package io.beamsstream.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** Sets of timings, each taken close together so that the machine's changing speed cancels in their ratios. -Drounds sets how many. */
final class Rounds<T> {
    private static final int COUNT = 5;

    private final List<T> rounds = new ArrayList<>();

    Rounds(Callable<T> round) throws Exception {
        this(COUNT, round);
    }

    Rounds(int count, Callable<T> round) throws Exception {
        while (rounds.size() < Integer.getInteger("rounds", count)) {
            rounds.add(round.call());
        }
    }

    /** For after the printing, so that a failure does not lose the figures of a long run. */
    void check(Consumer<T> assertion) {
        rounds.forEach(assertion);
    }

    /** Prints the figure's median and range, and returns the median. */
    double print(String label, ToDoubleFunction<T> figure, String unit) {
        DescriptiveStatistics values =
                new DescriptiveStatistics(rounds.stream().mapToDouble(figure).toArray());
        double median = values.getPercentile(50);
        Rates.print("%s (%.2f to %.2f)".formatted(label, values.getMin(), values.getMax()), median, unit);
        return median;
    }
}
