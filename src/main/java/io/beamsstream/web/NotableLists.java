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
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Finds an analysis's notable objects on request, in the background, because that takes minutes in a large catalogue. The
 * lists serve until they are outdated, and long enough to have cost little.
 */
@Singleton
final class NotableLists {
    /** So the lists of one analysis take a tenth of a core at most. */
    private static final int REST_PER_WORK = 10;

    /** Lists of a sample that has since grown or shrunk by this factor are of no use, whatever they cost. */
    private static final double OUTGROWN = 2;

    private static final long PATIENCE_SECONDS = 2;

    record Made(ObjectNode lists, List<ObjectId> toDraw, long servesUntil) {}

    private final StatusBoard board;
    private final Map<String, Made> made = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<Void>> making = new HashMap<>();
    private final ExecutorService worker = Executors.newSingleThreadExecutor(work -> {
        Thread thread = new Thread(work, "notable-objects");
        thread.setDaemon(true);
        return thread;
    });

    NotableLists(StatusBoard board) {
        this.board = board;
    }

    /** Empty while there are none that could stand for this estimate. */
    Optional<Made> of(Report report) {
        renewed(report).join();
        return lastFor(report);
    }

    /** It completes when the lists are current, or have been waited for long enough. */
    private synchronized CompletableFuture<Void> renewed(Report report) {
        CompletableFuture<Void> work = making.get(report.analysis());
        if (work != null && !work.isDone()) {
            return briefly(work);
        }
        if (lastFor(report)
                .filter(last ->
                        last.lists.path("sequence").equals(report.estimate().path("sequence"))
                                || System.nanoTime() - last.servesUntil < 0)
                .isPresent()) {
            return CompletableFuture.completedFuture(null);
        }
        work = CompletableFuture.runAsync(() -> make(report), worker);
        making.put(report.analysis(), work);
        return briefly(work);
    }

    private static CompletableFuture<Void> briefly(CompletableFuture<Void> work) {
        return work.copy().completeOnTimeout(null, PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    private void make(Report report) {
        long began = System.nanoTime();
        try (Evaluator evaluator = new Evaluator(1)) {
            NotableObjects found = report.notable(board::wholeCatalog, evaluator);
            made.put(
                    report.analysis(),
                    new Made(
                            found.addTo(report.heading()),
                            found.toDraw(),
                            began + REST_PER_WORK * (System.nanoTime() - began)));
        }
    }

    private Optional<Made> lastFor(Report report) {
        JsonNode estimate = report.estimate();
        return Optional.ofNullable(made.get(report.analysis())).filter(last -> {
            double now = estimate.path("n").asDouble();
            double then = last.lists.path("n").asDouble();
            return last.lists.path("settingsDigest").equals(estimate.path("settingsDigest"))
                    && now <= OUTGROWN * then
                    && then <= OUTGROWN * now;
        });
    }
}
