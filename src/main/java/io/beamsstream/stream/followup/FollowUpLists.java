package io.beamsstream.stream.followup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.followup.FollowUpRanking;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.survey.Lack;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Ranks spectra on request, one list at a time. A list serves until it is outdated, and long enough to have cost little. */
@Singleton
@Internal
public final class FollowUpLists {
    /** So the lists of one parameter take a twentieth of a core at most. */
    static final int REST_PER_WORK = 20;

    private static final int KEPT_LISTS = 16;

    /** A list that took less is made again at every change. */
    private static final Duration QUICK = Duration.ofMillis(250);

    private record Request(String analysis, String parameter, double sinceMjd, boolean blinded, String settings) {}

    private record Made(ObjectNode list, long sequence, long waiting, long servesUntil) {}

    private final StatusBoard board;
    private final WaitingObjects waiting;
    private final Cache<Request, Made> made =
            Caffeine.newBuilder().maximumSize(KEPT_LISTS).build();

    FollowUpLists(StatusBoard board, WaitingObjects waiting) {
        this.board = board;
        this.waiting = waiting;
    }

    /** Of those that the report has: w0, or else the first. */
    public static String usualParameter(Report report) {
        return report.estimate().path("parameters").has("w0")
                ? "w0"
                : report.parameters().get(0).name();
    }

    /** The report must have samples, and the parameter. Each of the two lists is cut to the limit. */
    public synchronized ObjectNode of(Report report, String parameter, double sinceMjd, int limit) {
        JsonNode estimate = report.estimate();
        Request request = new Request(
                report.analysis(),
                parameter,
                sinceMjd,
                estimate.has("blinded"),
                estimate.path("settingsDigest").asText());
        long sequence = estimate.path("sequence").asLong();
        long changes = waiting.changes();
        Made last = made.getIfPresent(request);
        long began = System.nanoTime();
        if (last == null || ((last.sequence != sequence || last.waiting != changes) && began - last.servesUntil > 0)) {
            ObjectNode list = report.followUp(
                    parameter,
                    new FollowUpRanking.Candidates(
                            board::wholeCatalog, waiting.all(FollowUpLists::lacksOnlyRedshift), sinceMjd));
            long work = System.nanoTime() - began;
            last = new Made(list, sequence, changes, began + (work < QUICK.toNanos() ? 0 : REST_PER_WORK * work));
            made.put(request, last);
        }
        ObjectNode cut = last.list.deepCopy();
        for (String name : List.of(FollowUpRanking.HOSTS, FollowUpRanking.UNCONFIRMED)) {
            List<JsonNode> best = cut.path(name).valueStream().limit(limit).toList();
            cut.putArray(name).addAll(best);
        }
        return cut;
    }

    private static boolean lacksOnlyRedshift(JsonNode object) {
        return object.path("lacks").size() == 1
                && object.path("lacks").path(0).asText().equals(Lack.REDSHIFT.toString());
    }
}
