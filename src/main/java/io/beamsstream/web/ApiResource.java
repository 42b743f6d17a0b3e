package io.beamsstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.report.GetDistChain;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.UserText;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.followup.LightCurveLookup;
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
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The HTTP API. It only reads. Public because Quarkus calls it. */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class ApiResource {
    /** A path cannot have an empty segment, so this stands for no survey, or else any. */
    private static final String NO_SURVEY = "-";

    private static final String EXPORT = "hubble-diagram";

    private final StatusBoard board;
    private final Reports reports;

    private final WaitingObjects waiting;
    private final LightCurveLookup curves;

    ApiResource(StatusBoard board, Reports reports, WaitingObjects waiting, LightCurveLookup curves) {
        this.curves = curves;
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
        List<ObjectId> meant = meant(survey, id);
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
                ? Reports.error(
                        Response.Status.SERVICE_UNAVAILABLE,
                        board.isBrokerReachable()
                                ? "the catalogue is being restored"
                                : "Kafka cannot be reached, and the catalogue is not loaded")
                : Reports.error(Response.Status.NOT_FOUND, "the catalogue has no object with that survey and id");
    }

    @GET
    @Path("objects/{survey}/{id}/light-curve")
    @Internal
    public String lightCurve(@PathParam("survey") String survey, @PathParam("id") String id) {
        Detection detection = firstOf(meant(survey, id), board::find);
        byte[] curve;
        try {
            curve = detection == null
                            || detection.measurement() == null
                            || detection.measurement().salt() == null
                    ? null
                    : curves.find(detection.object());
        } catch (KafkaException | UncheckedIOException e) {
            throw Reports.error(Response.Status.SERVICE_UNAVAILABLE, "the light curves cannot be read just now");
        }
        // Most fits come with their detections, so to have no curve is no error.
        if (curve == null) {
            return "{}";
        }
        return new String(curve, UTF_8);
    }

    /** As it was typed, then without blanks around it, and then in the only survey that has it. */
    private List<ObjectId> meant(String survey, String id) {
        List<ObjectId> meant =
                new ArrayList<>(List.of(new ObjectId(survey, id), new ObjectId(survey.strip(), id.strip())));
        if (survey.equals(NO_SURVEY)) {
            meant.addAll(List.of(new ObjectId("", id), new ObjectId("", id.strip())));
            List<ObjectId> anywhere = firstOf(meant, board::find) != null
                    ? List.of()
                    : board.withId(id.strip()).stream().map(Detection::object).toList();
            if (anywhere.size() > 1) {
                throw Reports.error(
                        Response.Status.CONFLICT,
                        "several surveys have that id, so name one of "
                                + anywhere.stream()
                                        .map(object -> UserText.quote(object.survey()))
                                        .toList());
            }
            meant.addAll(anywhere);
        }
        return meant;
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

    public String chain(String extension, String analysis) {
        String file = reports.withSamples(analysis).chain().get(extension);
        if (file == null) {
            throw Reports.error(
                    Response.Status.NOT_FOUND, "the files end in " + String.join(", ", GetDistChain.EXTENSIONS));
        }
        return file;
    }

    @GET
    @Path("chain.{extension}")
    @Produces(MediaType.TEXT_PLAIN)
    @Internal
    public Response chainFile(
            @PathParam("extension") String extension,
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return Reports.download(chain(extension, analysis), reports.named(analysis), "." + extension);
    }
}
