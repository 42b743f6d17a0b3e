package io.beamsstream.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.results.NotableObjects;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.model.Evaluator;
import io.beamsstream.stream.StatusBoard;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Finds an analysis's notable objects on request. The lists serve until they are outdated, and long enough to have cost little. */
@Singleton
final class NotableLists {
    /** So the lists of one analysis take a tenth of a core at most. */
    private static final int REST_PER_WORK = 10;

    /** Lists of a sample that has since grown or shrunk by this factor are of no use, whatever they cost. */
    private static final double OUTGROWN = 2;

    record Made(ObjectNode lists, List<ObjectId> toDraw, long servesUntil) {}

    private final StatusBoard board;
    private final Map<String, Made> made = new HashMap<>();

    NotableLists(StatusBoard board) {
        this.board = board;
    }

    synchronized Made of(Report report) {
        Made last = made.get(report.analysis());
        long began = System.nanoTime();
        if (last == null || isOutdated(last, report.estimate(), began)) {
            try (Evaluator evaluator = new Evaluator(1)) {
                NotableObjects found = report.notable(board::wholeCatalog, evaluator);
                last = new Made(found.addTo(report.heading()), found.toDraw(), began + REST_PER_WORK * (System.nanoTime() - began));
            }
            made.put(report.analysis(), last);
        }
        return last;
    }

    private static boolean isOutdated(Made last, JsonNode estimate, long now) {
        Predicate<String> differs = field -> !last.lists.path(field).equals(estimate.path(field));
        double growth = estimate.path("n").asDouble() / last.lists.path("n").asDouble();
        return differs.test("settingsDigest") || growth > OUTGROWN || growth < 1 / OUTGROWN || (differs.test("sequence") && now - last.servesUntil > 0);
    }
}
