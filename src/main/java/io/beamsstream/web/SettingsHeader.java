package io.beamsstream.web;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.stream.StatusBoard;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.util.Objects;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Names the settings that an answer was made under, so that a page cannot show it beside an estimate that is blinded otherwise. Public because Quarkus calls it. */
@Internal
public final class SettingsHeader {
    private final StatusBoard board;

    SettingsHeader(StatusBoard board) {
        this.board = board;
    }

    @ServerResponseFilter
    public void add(ContainerRequestContext request, ContainerResponseContext response) {
        String analysis = Objects.requireNonNullElse(
                request.getUriInfo().getQueryParameters().getFirst("analysis"), AnalysisSpec.MAIN);
        board.reports().stream()
                .filter(report ->
                        report.analysis().equals(analysis) && report.estimate().has("settingsDigest"))
                .forEach(report -> response.getHeaders()
                        .putSingle(
                                "Beams-Settings-Digest",
                                report.estimate().path("settingsDigest").asText()));
    }
}
