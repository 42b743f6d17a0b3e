package io.beamsstream.web;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.followup.FollowUpRanking;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.sky.HostMatch;
import io.beamsstream.stream.followup.FollowUpLists;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The spectra that would help most. Public because Quarkus calls it. */
@Path("/api")
@Internal
public final class FollowUpResource {
    private static final List<String> COLUMNS =
            List.of("id", "survey", HostMatch.ID, "ra", "dec", "peakMjd", "z", "pIa", "waiting", "errorReduction");

    private static final int USUAL_LENGTH = 100;

    private final Reports reports;
    private final FollowUpLists lists;

    FollowUpResource(Reports reports, FollowUpLists lists) {
        this.reports = reports;
        this.lists = lists;
    }

    @GET
    @Path("follow-up")
    @Produces(MediaType.APPLICATION_JSON)
    public JsonNode lists(
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis,
            @QueryParam("parameter") @Nullable String parameter,
            @QueryParam("since") @Nullable String since,
            @QueryParam("limit") @Nullable String limit) {
        Report report = reports.withSamples(analysis);
        JsonNode parameters = report.estimate().path("parameters");
        if (parameters.isEmpty() || (parameter != null && !parameters.has(parameter))) {
            throw Reports.error(
                    Response.Status.BAD_REQUEST,
                    "parameter must be one of "
                            + parameters.propertyStream().map(Map.Entry::getKey).toList());
        }
        double sinceMjd = since == null ? Double.NEGATIVE_INFINITY : NumberCells.parse(since);
        if (Double.isNaN(sinceMjd)) {
            throw Reports.error(Response.Status.BAD_REQUEST, "since must be an MJD");
        }
        return lists.of(
                report,
                parameter == null ? FollowUpLists.usualParameter(report) : parameter,
                sinceMjd,
                Reports.limit(limit, USUAL_LENGTH, FollowUpRanking.LONGEST));
    }

    @GET
    @Path("follow-up.csv")
    @Produces("text/csv")
    public String table(
            @QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis,
            @QueryParam("parameter") @Nullable String parameter,
            @QueryParam("since") @Nullable String since,
            @QueryParam("limit") @Nullable String limit)
            throws IOException {
        JsonNode message = lists(analysis, parameter, since, limit);
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
            csv.writeRecord(
                    Stream.concat(Stream.of("list", "rank"), COLUMNS.stream()).toList());
            for (String list : List.of(FollowUpRanking.HOSTS, FollowUpRanking.UNCONFIRMED)) {
                int rank = 0;
                for (JsonNode target : message.path(list)) {
                    csv.writeRecord(Stream.concat(
                                    Stream.of(list, Integer.toString(++rank)),
                                    COLUMNS.stream()
                                            .map(column -> UserText.asCell(
                                                    target.path(column).asText())))
                            .toList());
                }
            }
        }
        return text.toString();
    }
}
