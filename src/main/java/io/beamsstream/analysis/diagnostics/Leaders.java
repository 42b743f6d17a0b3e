package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The candidates with the greatest gains, among any number that are offered. */
@Internal
public final class Leaders<C> {
    public record Ranked<C>(C candidate, double gain) {}

    private final int most;
    private final PriorityQueue<Ranked<C>> kept = new PriorityQueue<>(Comparator.comparingDouble(Ranked::gain));

    public Leaders(int most) {
        this.most = most;
    }

    public void offer(C candidate, double gain) {
        if (gain > 0) {
            kept.add(new Ranked<>(candidate, gain));
            if (kept.size() > most) {
                kept.remove();
            }
        }
    }

    /** The best first. */
    public List<Ranked<C>> inOrder() {
        return kept.stream()
                .sorted(Comparator.comparingDouble(each -> -each.gain))
                .toList();
    }
}
