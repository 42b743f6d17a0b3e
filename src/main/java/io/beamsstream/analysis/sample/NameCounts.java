package io.beamsstream.analysis.sample;

import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts objects by a name that each may have. */
final class NameCounts {
    /** Names come from the data. */
    private static final int MOST = 32;

    private static final String OTHERS = "(others)";

    private final Map<String, BitSet> slots = new TreeMap<>();

    /** With null, the slot has no name. */
    void set(int slot, @Nullable String name) {
        slots.values().removeIf(held -> {
            held.clear(slot);
            return held.isEmpty();
        });
        if (name != null) {
            slots.computeIfAbsent(
                            slots.size() < MOST || slots.containsKey(name) ? name : OTHERS, unused -> new BitSet())
                    .set(slot);
        }
    }

    Map<String, Integer> counts() {
        Map<String, Integer> counts = new TreeMap<>();
        slots.forEach((name, held) -> counts.put(name, held.cardinality()));
        return counts;
    }
}
