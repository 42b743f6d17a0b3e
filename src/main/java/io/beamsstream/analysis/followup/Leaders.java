package io.beamsstream.analysis.followup;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The candidates with the greatest gains, among any number that are offered. */
final class Leaders<C> {
    record Ranked<C>(C candidate, double gain) {}

    private final int most;
    private final PriorityQueue<Ranked<C>> kept = new PriorityQueue<>(Comparator.comparingDouble(Ranked::gain));

    Leaders(int most) {
        this.most = most;
    }

    void offer(C candidate, double gain) {
        if (gain > 0) {
            kept.add(new Ranked<>(candidate, gain));
            if (kept.size() > most) {
                kept.remove();
            }
        }
    }

    /** The best first. */
    List<Ranked<C>> inOrder() {
        return kept.stream()
                .sorted(Comparator.comparingDouble(each -> -each.gain))
                .toList();
    }
}
