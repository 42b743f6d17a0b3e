package io.beamsstream.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.report.EstimateWarnings;
import io.beamsstream.analysis.report.ParameterList;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.StreamHealth;
import io.beamsstream.stream.followup.WaitingObjects;
import io.beamsstream.survey.Lack;
import io.smallrye.mutiny.Multi;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.ResponseHeader;
import org.jspecify.annotations.Nullable;

/**
 * What the dashboard reads. Inference only ever sets the board, so no reader can hold it up, and each answer is worked out once
 * for all readers. Public because Quarkus calls it.
 */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public final class DashboardResource {
    private static final Duration BEAT = Duration.ofSeconds(1);

    /** As many as a plot can show apart. */
    static final int PLOTTED_OBJECTS = 3000;

    private static final int USUAL_PAGE = 100;
    private static final int LONGEST_PAGE = 1000;

    private final StatusBoard board;
    private final WaitingObjects waitingObjects;
    private final StreamHealth health;
    private final Reports reports;
    private final WebSettings settings;
    private final NotableLists notable;
    private final Cache<List<String>, String> answers =
            Caffeine.newBuilder().expireAfterWrite(BEAT.dividedBy(2)).build();

    DashboardResource(
            StatusBoard board,
            StreamHealth health,
            Reports reports,
            WebSettings settings,
            WaitingObjects waitingObjects,
            NotableLists notable) {
        this.notable = notable;
        this.waitingObjects = waitingObjects;
        this.board = board;
        this.health = health;
        this.reports = reports;
        this.settings = settings;
    }

    @GET
    @Path("status")
    public ObjectNode status() {
        ObjectNode status = health.toJson()
                .put("time", Instant.now().toString())
                .put("role", board.role().toString())
                .put("ready", board.isReady())
                .put("brokerReachable", board.isBrokerReachable())
                .put("loginRefused", board.isLoginRefused());
        if (!board.isBrokerReachable()) {
            status.remove(List.of("rate", "lag"));
        }
        board.building().forEach(status.putArray("building")::add);
        board.failures().forEach(status.putObject("failures")::put);
        settings.truth.forEach(status.putObject("truth")::put);
        return status;
    }

    /** The counts alone. */
    public JsonNode waiting() {
        return health.toJson().path("waiting");
    }

    @GET
    @Path("waiting")
    @Internal
    public JsonNode waiting(
            @QueryParam("lack") @Nullable String lack,
            @QueryParam("after") @DefaultValue("") String after,
            @QueryParam("limit") @Nullable String limit) {
        if (lack != null && !waiting().has(lack)) {
            throw Reports.error(Response.Status.BAD_REQUEST, "lack must be one of " + List.of(Lack.values()));
        }
        WaitingObjects.Page page = waitingObjects.page(
                after,
                Reports.limit(limit, USUAL_PAGE, LONGEST_PAGE),
                object -> lack == null
                        || object.path("lacks")
                                .valueStream()
                                .anyMatch(each -> each.asText().equals(lack)));
        ObjectNode answer = (ObjectNode) waiting();
        if (!waitingObjects.isComplete()) {
            answer.put("restoring", true);
        }
        answer.putArray("objects").addAll(page.objects());
        return page.next() == null ? answer : answer.put("next", page.next());
    }

    /** Every event is whole, so a reader that is slow or has been away just skips some. */
    @GET
    @Path("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    @ResponseHeader(name = "X-Accel-Buffering", value = "no")
    public Multi<String> events() {
        return Multi.createFrom().ticks().every(BEAT).onOverflow().drop().map(tick -> shared(this::event, "event"));
    }

    @GET
    @Path("history")
    public JsonNode history(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return board.history(reports.named(analysis).analysis());
    }

    @GET
    @Path("hubble")
    public String hubble(@QueryParam("analysis") @DefaultValue(AnalysisSpec.MAIN) String analysis) {
        return shared(
                () -> {
                    Report report = reports.ofCatalog(analysis);
                    Optional<NotableLists.Made> lists = notable.of(report);
                    ObjectNode diagram = hubble(
                            report,
                            board.someOfCatalog(PLOTTED_OBJECTS),
                            lists.stream()
                                    .flatMap(found -> found.toDraw().stream())
                                    .flatMap(object -> Stream.ofNullable(board.find(object))));
                    return lists.isPresent() ? diagram : diagram.put("outliersPending", true);
                },
                "hubble",
                analysis);
    }

    @GET
    @Path("samples")
    public String samples(@QueryParam("x") @Nullable String x, @QueryParam("y") @Nullable String y) {
        if (x == null || y == null) {
            throw Reports.error(Response.Status.BAD_REQUEST, "name two parameters, as in ?x=omega_m&y=h0");
        }
        return shared(
                () -> {
                    ObjectNode json = JsonNodeFactory.instance.objectNode();
                    for (Report report : board.reports()) {
                        JsonNode parameters = report.estimate().path("parameters");
                        if (report.hasSamples() && parameters.has(x) && parameters.has(y)) {
                            json.set(report.analysis(), report.pairs(x, y));
                        }
                    }
                    return json;
                },
                "samples",
                x,
                y);
    }

    /** Of some objects, and those that must not be left out. */
    static ObjectNode hubble(Report report, List<Detection> some, Stream<Detection> notable) {
        Map<ObjectId, Detection> drawn = new LinkedHashMap<>();
        Stream.concat(some.stream(), notable).forEach(detection -> drawn.put(detection.object(), detection));
        return report.heading().setAll(report.hubbleDiagram(List.copyOf(drawn.values())));
    }

    private JsonNode event() {
        ObjectNode event = JsonNodeFactory.instance.objectNode().set("status", status());
        ArrayNode analyses = event.putArray("analyses");
        board.reports().forEach(report -> describe(report, analyses.addObject()));
        return event;
    }

    /** Fills in what the page's scripts need to know of one analysis. */
    static ObjectNode describe(Report report, ObjectNode analysis) {
        analysis.put("hasSamples", report.hasSamples()).put("title", report.title());
        ArrayNode warnings = analysis.putArray("warnings");
        EstimateWarnings.of(report.estimate())
                .forEach(warning ->
                        warnings.addObject().put("grave", warning.grave()).put("text", warning.text()));
        analysis.set("estimate", report.estimate());
        analysis.set("contaminants", report.contaminants());
        ParameterList.describe(report.parameters(), analysis);
        return analysis;
    }

    private String shared(Supplier<JsonNode> answer, String... key) {
        // No answer outlives the settings or the blinding that it was made under.
        Stream<String> digests = board.reports().stream()
                .map(report -> report.estimate().path("settingsDigest").asText());
        return answers.get(
                Stream.concat(Stream.of(key), digests).toList(),
                unused -> answer.get().toString());
    }
}
