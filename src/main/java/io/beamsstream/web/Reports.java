package io.beamsstream.web;

import io.beamsstream.analysis.Report;
import io.beamsstream.stream.StatusBoard;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the report that a request names, or answers with the reason that there is none. */
@Singleton
final class Reports {
    private final StatusBoard board;

    Reports(StatusBoard board) {
        this.board = board;
    }

    List<String> names() {
        return Stream.concat(board.reports().stream().map(Report::analysis), board.building().stream())
                .distinct()
                .toList();
    }

    Report named(String analysis) {
        List<Report> reports = board.reports();
        if (board.role() == StatusBoard.Role.NONE) {
            throw error(Response.Status.NOT_FOUND, "this process does not have the infer role; ask one that does");
        }
        if (board.building().contains(analysis)) {
            throw error(
                    Response.Status.SERVICE_UNAVAILABLE,
                    board.failures().getOrDefault(analysis, analysis + " is being built, and has no estimate yet"));
        }
        if (reports.isEmpty()) {
            throw error(
                    Response.Status.SERVICE_UNAVAILABLE,
                    "there is no estimate yet: the service is starting, waiting for Kafka, or standing by for a writer that is blinded differently");
        }
        return reports.stream()
                .filter(report -> report.analysis().equals(analysis))
                .findFirst()
                .orElseThrow(() -> error(
                        Response.Status.NOT_FOUND,
                        "no analysis has that name; there are " + String.join(", ", names())));
    }

    Report withSamples(String analysis) {
        Report report = named(analysis);
        if (!report.hasSamples()) {
            throw error(
                    Response.Status.SERVICE_UNAVAILABLE,
                    "the stored posterior was made with other settings than this replica's");
        }
        return report;
    }

    /** For what is worked out from the catalogue's objects, which the report must be of. */
    Report ofCatalog(String analysis) {
        Report report = withSamples(analysis);
        if (board.role() == StatusBoard.Role.RESTORING) {
            throw error(Response.Status.SERVICE_UNAVAILABLE, "the catalogue is being restored");
        }
        if (report.estimate().at("/health/withheld").asBoolean()) {
            throw error(
                    Response.Status.SERVICE_UNAVAILABLE,
                    "the analysis has yet to take in the catalogue's latest objects");
        }
        return report;
    }

    /** The file's name says which analysis it is of, and whether that is blinded. */
    static Response download(Object body, Report report, String ending) {
        String name = "beams-" + report.analysis() + (report.isBlinded() ? "-blinded" : "") + ending;
        return Response.ok(body)
                .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + name + "\"")
                .build();
    }

    static int limit(@Nullable String asked, int usual, int most) {
        if (asked != null && !(asked.matches("[1-9]\\d{0,8}") && Integer.parseInt(asked) <= most)) {
            throw error(Response.Status.BAD_REQUEST, "limit must be a whole number from 1 to " + most);
        }
        return asked == null ? usual : Integer.parseInt(asked);
    }

    static WebApplicationException error(Response.Status status, String message) {
        return new WebApplicationException(Response.status(status)
                .type(MediaType.APPLICATION_JSON)
                .entity(Map.of("error", message))
                .build());
    }
}
