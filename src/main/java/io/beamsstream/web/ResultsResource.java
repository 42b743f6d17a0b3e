package io.beamsstream.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.model.Evaluator;
import io.beamsstream.stream.StatusBoard;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.concurrent.Semaphore;

/** What an analysis makes of each of its objects. It is worked out on the request's thread. Public because Quarkus calls it. */
@Path("/api")
@Internal
public final class ResultsResource {
    /** Each takes a core while it lasts. */
    private final Semaphore tables = new Semaphore(2);

    private final Reports reports;
    private final StatusBoard board;
    private final NotableLists notable;

    ResultsResource(Reports reports, StatusBoard board, NotableLists notable) {
        this.reports = reports;
        this.board = board;
        this.notable = notable;
    }

    @GET
    @Path("results.csv")
    @Produces("text/csv")
    public Response table(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        Report report = reports.ofCatalog(analysis);
        if (tables.availablePermits() == 0) {
            throw Reports.error(
                    Response.Status.SERVICE_UNAVAILABLE, "other tables are being made; ask again in a moment");
        }
        StreamingOutput body = output -> {
            tables.acquireUninterruptibly();
            try (Evaluator evaluator = new Evaluator(1)) {
                report.writeResults(board::wholeCatalog, evaluator, output);
            } finally {
                tables.release();
            }
        };
        return Reports.download(body, report, "-results.csv");
    }

    @GET
    @Path("notable")
    @Produces(MediaType.APPLICATION_JSON)
    public JsonNode notable(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return notable.of(reports.ofCatalog(analysis))
                .orElseThrow(() -> Reports.error(
                        Response.Status.SERVICE_UNAVAILABLE, "the objects are still being looked through"))
                .lists();
    }
}
