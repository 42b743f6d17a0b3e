package io.beamsstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.followup.WaitingObjects;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** The HTTP API. It only reads. Public because Quarkus calls it. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class ApiResource {
    /** A path cannot have an empty segment, so this stands for an object sent with no survey. */
    private static final String NO_SURVEY = "-";

    private static final String EXPORT = "hubble-diagram";

    private final StatusBoard board;
    private final Reports reports;

    private final WaitingObjects waiting;

    ApiResource(StatusBoard board, Reports reports, WaitingObjects waiting) {
        this.waiting = waiting;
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
        List<ObjectId> meant = Stream.of(survey, "")
                .limit(survey.equals(NO_SURVEY) ? 2 : 1)
                .map(each -> new ObjectId(each, id))
                .toList();
        Detection detection = firstOf(meant, board::find);
        JsonNode waits = firstOf(meant, waiting::find);
        if (waits instanceof ObjectNode fields && (detection == null || detection.measurement() == null)) {
            return (detection == null
                            ? fields
                            : reports.withSamples(analysis)
                                    .membership(detection)
                                    .<ObjectNode>setAll(fields))
                    .put("waiting", true);
        }
        Report report = reports.withSamples(analysis);
        if (detection != null) {
            return report.membership(detection);
        }
        throw board.role() == StatusBoard.Role.RESTORING || !waiting.isComplete()
                ? Reports.error(Response.Status.SERVICE_UNAVAILABLE, "the catalogue is being restored")
                : Reports.error(Response.Status.NOT_FOUND, "the catalogue has no object with that survey and id");
    }

    private static <T> @Nullable T firstOf(List<ObjectId> objects, Function<ObjectId, @Nullable T> finder) {
        return objects.stream()
                .flatMap(object -> Stream.ofNullable(finder.apply(object)))
                .findFirst()
                .orElse(null);
    }

    /** One archive, so that the distances and their covariance are of the same estimate. */
    @GET
    @Path(EXPORT + ".zip")
    @Produces("application/zip")
    @Internal
    public byte[] exportedDistances(@QueryParam("analysis") @Nullable String analysis) throws IOException {
        String spline = board.reports().stream()
                .filter(Report::hasSpline)
                .map(Report::analysis)
                .findFirst()
                .orElse(AnalysisSpec.MAIN);
        Map<String, String> files;
        try {
            files = reports.withSamples(analysis != null ? analysis : spline).exportedDistances(EXPORT);
        } catch (IllegalArgumentException nothingToExport) {
            throw Reports.error(Response.Status.NOT_FOUND, String.valueOf(nothingToExport.getMessage()));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream archive = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : new TreeMap<>(files).entrySet()) {
                archive.putNextEntry(new ZipEntry(EXPORT + file.getKey()));
                archive.write(file.getValue().getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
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
