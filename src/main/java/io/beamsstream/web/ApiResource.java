package io.beamsstream.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.StatusBoard;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;

/** The HTTP API. It only reads. Public because Quarkus calls it. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class ApiResource {
    /** A path cannot have an empty segment, so this stands for an object sent with no survey. */
    private static final String NO_SURVEY = "-";

    private final StatusBoard board;
    private final Reports reports;

    ApiResource(StatusBoard board, Reports reports) {
        this.reports = reports;
        this.board = board;
    }

    @GET
    @Path("estimate")
    public JsonNode estimate(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return reports.named(analysis).estimate();
    }

    @GET
    @Path("contaminants")
    public JsonNode contaminants(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return reports.named(analysis).contaminants();
    }

    @GET
    @Path("analyses")
    public List<String> analyses() {
        return reports.names();
    }

    @GET
    @Path("objects/{survey}/{id}")
    public JsonNode object(
            @PathParam("survey") String survey,
            @PathParam("id") String id,
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        Report report = reports.withSamples(analysis);
        Detection detection = board.find(new ObjectId(survey, id));
        if (detection == null && survey.equals(NO_SURVEY)) {
            detection = board.find(new ObjectId("", id));
        }
        if (detection != null) {
            return report.membership(detection);
        }
        throw board.role() == StatusBoard.Role.RESTORING
                ? Reports.error(Response.Status.SERVICE_UNAVAILABLE, "the catalogue is being restored")
                : Reports.error(Response.Status.NOT_FOUND, "the catalogue has no object with that survey and id");
    }

    @GET
    @Path("chain.{extension}")
    @Produces(MediaType.TEXT_PLAIN)
    public String chain(
            @PathParam("extension") String extension,
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        String file = reports.withSamples(analysis).chain().get(extension);
        if (file == null) {
            throw Reports.error(
                    Response.Status.NOT_FOUND, "the files are chain.txt, chain.paramnames and chain.ranges");
        }
        return file;
    }
}
