package io.beamsstream.analysis.sample;

import io.beamsstream.catalog.UserText;
import io.beamsstream.model.Exclusion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Why each object that is left out of a sample is, and how many are for each reason. */
final class Exclusions {
    /** Names come from the data, which may hold any number of them. */
    private static final int LISTED_NAMES = 20;

    private static final class Count {
        final Exclusion exclusion;
        int objects;

        Count(Exclusion exclusion) {
            this.exclusion = exclusion;
        }
    }

    /** It reaches only as far as the last slot that has been left out. */
    private final List<@Nullable Count> ofSlot = new ArrayList<>();

    private final Map<Exclusion, Count> counts = new HashMap<>();

    void set(int slot, @Nullable Exclusion exclusion) {
        while (exclusion != null && ofSlot.size() <= slot) {
            ofSlot.add(null);
        }
        Count now = exclusion == null ? null : counts.computeIfAbsent(exclusion, Count::new);
        if (now != null) {
            now.objects++;
        }
        Count before = slot < ofSlot.size() ? ofSlot.set(slot, now) : null;
        if (before != null && --before.objects == 0) {
            counts.remove(before.exclusion);
        }
    }

    Map<String, Integer> byReason() {
        Map<String, Integer> totals = new TreeMap<>();
        counts.values().forEach(count -> totals.merge(count.exclusion.reason(), count.objects, Integer::sum));
        return totals;
    }

    /** For each reason that is about something in the data, a sentence that names the commonest of those things. */
    List<String> warnings() {
        Map<String, List<Count>> named = counts.values().stream()
                .filter(count -> !count.exclusion.name().isEmpty())
                .sorted(Comparator.comparingInt((Count count) -> -count.objects)
                        .thenComparing(count -> count.exclusion.name()))
                .collect(Collectors.groupingBy(count -> count.exclusion.reason(), TreeMap::new, Collectors.toList()));
        List<String> warnings = new ArrayList<>();
        named.forEach((reason, all) -> warnings.add("stored but not used, for an " + reason + ": "
                + listed(all.stream()
                        .map(count -> (count.objects == 1 ? "" : count.objects + " of ")
                                + UserText.quote(count.exclusion.name()))
                        .toList())));
        return warnings;
    }

    static String listed(List<String> names) {
        return String.join(", ", names.subList(0, Math.min(names.size(), LISTED_NAMES)))
                + (names.size() > LISTED_NAMES ? ", and " + (names.size() - LISTED_NAMES) + " more" : "");
    }
}
