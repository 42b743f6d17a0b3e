package io.beamsstream.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.survey.Lack;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The HTTP API. It only reads. Public because Quarkus calls it. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class ApiResource {
    /** A path cannot have an empty segment, so this stands for an object sent with no survey. */
    private static final String NO_SURVEY = "-";

    private final StatusBoard board;

    ApiResource(StatusBoard board) {
        this.board = board;
    }

    @GET
    @Path("estimate")
    public JsonNode estimate(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return report(analysis).estimate();
    }

    @GET
    @Path("contaminants")
    public JsonNode contaminants(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return report(analysis).contaminants();
    }

    @GET
    @Path("analyses")
    public List<String> analyses() {
        return board.reports().stream().map(Report::analysis).toList();
    }

    @GET
    @Path("waiting")
    public Map<String, Long> waiting() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Lack lack : Lack.values()) {
            counts.put(lack.toString(), board.waitingFor(lack));
        }
        return counts;
    }

    @GET
    @Path("objects/{survey}/{id}")
    public JsonNode object(
            @PathParam("survey") String survey,
            @PathParam("id") String id,
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        Report report = reportWithSamples(analysis);
        Detection detection = board.find(new ObjectId(survey, id));
        if (detection == null && survey.equals(NO_SURVEY)) {
            detection = board.find(new ObjectId("", id));
        }
        if (detection != null) {
            return report.membership(detection);
        }
        throw board.role() == StatusBoard.Role.RESTORING
                ? error(Response.Status.SERVICE_UNAVAILABLE, "the catalogue is being restored")
                : error(Response.Status.NOT_FOUND, "the catalogue has no object with that survey and id");
    }

    @GET
    @Path("chain.{extension}")
    @Produces(MediaType.TEXT_PLAIN)
    public String chain(
            @PathParam("extension") String extension,
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        String file = reportWithSamples(analysis).chain().get(extension);
        if (file == null) {
            throw error(Response.Status.NOT_FOUND, "the files are chain.txt, chain.paramnames and chain.ranges");
        }
        return file;
    }

    private Report report(String analysis) {
        List<Report> reports = board.reports();
        if (board.role() == StatusBoard.Role.NONE) {
            throw error(Response.Status.NOT_FOUND, "this process does not have the infer role; ask one that does");
        }
        if (reports.isEmpty()) {
            throw error(
                    Response.Status.SERVICE_UNAVAILABLE,
                    "there is no estimate yet: the service is starting, or waiting for Kafka");
        }
        return reports.stream()
                .filter(report -> report.analysis().equals(analysis))
                .findFirst()
                .orElseThrow(() -> error(
                        Response.Status.NOT_FOUND,
                        "no analysis has that name; there are " + String.join(", ", analyses())));
    }

    private Report reportWithSamples(String analysis) {
        Report report = report(analysis);
        if (!report.hasSamples()) {
            throw error(
                    Response.Status.SERVICE_UNAVAILABLE,
                    "the stored posterior was made with other settings than this replica's");
        }
        return report;
    }

    private static WebApplicationException error(Response.Status status, String message) {
        return new WebApplicationException(Response.status(status)
                .type(MediaType.APPLICATION_JSON)
                .entity(Map.of("error", message))
                .build());
    }
}
