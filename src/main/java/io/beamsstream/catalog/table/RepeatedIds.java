package io.beamsstream.catalog.table;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.UserText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Finds the rows of a table that share an id, and says what that does. */
final class RepeatedIds {
    private static final int LISTED = 5;

    private RepeatedIds() {}

    /** @param lines where each detection is, as in "line 5" */
    static void warn(List<Detection> detections, IntFunction<String> lines, Consumer<String> warnings) {
        Map<String, String> firstSurvey = new HashMap<>();
        Set<String> repeated = new HashSet<>();
        Set<String> shared = new TreeSet<>();
        for (Detection detection : detections) {
            ObjectId object = detection.object();
            String first = firstSurvey.putIfAbsent(object.id(), object.survey());
            if (first != null) {
                repeated.add(object.id());
            }
            if (first != null && !first.equals(object.survey())) {
                shared.add(object.id());
            }
        }
        if (!shared.isEmpty()) {
            warnings.accept(
                    "%d %s under several surveys, such as %s. Each counts as a separate object in each survey, so one supernova seen twice counts twice"
                            .formatted(
                                    shared.size(),
                                    shared.size() == 1 ? "id occurs" : "ids occur",
                                    UserText.quote(shared.iterator().next())));
        }
        if (!repeated.isEmpty()) {
            warnOfReplacements(detections, lines, repeated, warnings);
        }
    }

    /** A row that states a revision is meant to replace another. One that does not may be another object. */
    private static void warnOfReplacements(
            List<Detection> detections, IntFunction<String> lines, Set<String> repeated, Consumer<String> warnings) {
        Map<ObjectId, Integer> latest = new HashMap<>();
        List<String> examples = new ArrayList<>();
        int count = 0;
        for (int row = 0; row < detections.size(); row++) {
            Detection later = detections.get(row);
            Integer before = repeated.contains(later.object().id()) ? latest.put(later.object(), row) : null;
            if (before == null || later.revision() != detections.get(before).revision()) {
                continue;
            }
            Measurement was = detections.get(before).measurement();
            Measurement is = later.measurement();
            if (was != null && is != null && !was.equals(is) && count++ < LISTED) {
                examples.add("%s replaces %s (id %s, z %s for %s)"
                        .formatted(
                                lines.apply(row),
                                lines.apply(before),
                                UserText.quote(later.object().id()),
                                is.z(),
                                was.z()));
            }
        }
        if (count > 0) {
            warnings.accept(
                    ("%d %s the same id and survey as an earlier row, with other values and no other revision: %s%s."
                                    + " If they are different objects, make their ids distinct, or name a column that tells them apart"
                                    + " with --column survey=NAME")
                            .formatted(
                                    count,
                                    count == 1 ? "row has" : "rows have",
                                    String.join("; ", examples),
                                    count > LISTED ? "; and so on" : ""));
        }
    }
}
