package io.beamsstream.stream.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.StreamHealth;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The metrics of the role that infers. Its counters rise only after a commit. */
@Internal
public final class InferenceMetrics {
    /** The outcome of a retraction of an object that the catalogue never had, which is most likely a wrong id or survey. */
    public static final String UNKNOWN_RETRACTION = "unknown-retraction";

    private static final Duration[] LATENCY_BUCKETS = LongStream.of(
                    50, 100, 250, 500, 1000, 2500, 10_000, 60_000, 600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    public final ServiceMetrics service;
    private final MeterRegistry registry;
    private final StatusBoard board;
    private final Timer batches;
    private final Timer latency;

    /** The rows that one estimate gives a gauge. */
    private final Map<MultiGauge, Function<JsonNode, Map<Tags, JsonNode>>> fromEstimates = new HashMap<>();

    public InferenceMetrics(ServiceMetrics service, ServiceSettings settings, StatusBoard board, StreamHealth health) {
        this.service = service;
        this.board = board;
        registry = service.registry;
        batches = Timer.builder("beams.batch")
                .description("Time from taking a batch to committing its estimate")
                .register(registry);
        latency = Timer.builder("beams.detection.latency")
                .description("Time from a detection's Kafka timestamp to the commit of its estimate")
                .serviceLevelObjectives(LATENCY_BUCKETS)
                .register(registry);
        for (Catalog.Outcome outcome : Catalog.Outcome.values()) {
            messages(outcome.toString());
        }
        messages(UNKNOWN_RETRACTION);
        for (AnalysisSpec analysis : settings.analyses()) {
            String name = analysis.name();
            refreshes(name);
            Gauge.builder("beams.analysis.building", () -> board.building().contains(name) ? 1 : 0)
                    .description("1 while the analysis has no posterior yet")
                    .tag("analysis", name)
                    .register(registry);
            Gauge.builder("beams.analysis.failed", () -> board.failures().containsKey(name) ? 1 : 0)
                    .description("1 from a failure of the sampler until it next succeeds")
                    .tag("analysis", name)
                    .register(registry);
        }
        Gauge.builder("beams.lag.messages", health::lag)
                .description("Offsets of the detections topic that the estimate has not reached")
                .register(registry);
        Gauge.builder("beams.checkpoint.age.seconds", this::checkpointAge)
                .description("Time since the state was last committed")
                .register(registry);
        Gauge.builder("beams.catalogue.objects", board::catalogSize)
                .description("Identities held, whether used, cut or retracted")
                .register(registry);
        Gauge.builder("beams.catalogue.limit.objects", settings::maxObjects)
                .description("The most identities that may be held")
                .register(registry);
        byAnalysis("beams.objects", "Objects in the estimate", "/n");
        byAnalysis(
                "beams.lag.objects",
                "Changed objects that the estimate lacks while the background takes them in",
                "/diagnostics/lag");
        byAnalysis("beams.estimate.sequence", "Sequence number of the latest estimate", "/sequence");
        byAnalysis("beams.effective.sample.size", "Effective number of particles", "/diagnostics/ess");
        byAnalysis(
                "beams.refresh.acceptance.ratio",
                "Share of moves accepted in the last refresh",
                "/diagnostics/acceptance");
        byAnalysis("beams.refresh.moved.ratio", "Share of particles that the last refresh moved", "/diagnostics/moved");
        byAnalysis("beams.drift.alarm", "1 while recent objects do not fit the rest", "/health/drift/alarm");
        byKey("beams.cut.objects", "Objects left out of the estimate", "cut", "reason", "", Tags.empty());
        // A label of their own keeps blind values out of the series that hold unblinded ones.
        Tags blinded = settings.blinding().isEmpty() ? Tags.empty() : Tags.of("blinded", "true");
        byKey("beams.parameter.mean", "Posterior mean", "parameters", "parameter", "/mean", blinded);
        byKey("beams.parameter.sd", "Posterior standard deviation", "parameters", "parameter", "/sd", blinded);
    }

    public void committed(
            Iterable<ConsumerRecord<byte[], byte[]>> batch,
            Map<String, Long> outcomes,
            Map<String, Long> deadLetters,
            long nanos) {
        batches.record(nanos, TimeUnit.NANOSECONDS);
        long now = System.currentTimeMillis();
        for (ConsumerRecord<byte[], byte[]> message : batch) {
            if (message.timestamp() >= 0) {
                latency.record(Math.max(0, now - message.timestamp()), TimeUnit.MILLISECONDS);
            }
        }
        outcomes.forEach((outcome, count) -> messages(outcome).increment(count.doubleValue()));
        deadLetters.forEach((reason, count) -> service.deadLetters(reason).increment(count.doubleValue()));
    }

    public Timer refreshes(String analysis) {
        return Timer.builder("beams.refresh")
                .description("Time spent in moving the particles")
                .tag("analysis", analysis)
                .register(registry);
    }

    public void show(List<Report> reports) {
        fromEstimates.forEach((gauge, values) -> {
            List<MultiGauge.Row<?>> rows = new ArrayList<>();
            for (Report report : reports) {
                values.apply(report.estimate())
                        .forEach((tags, value) ->
                                rows.add(MultiGauge.Row.of(tags.and("analysis", report.analysis()), value.asDouble())));
            }
            gauge.register(rows, true);
        });
    }

    private double checkpointAge() {
        List<Report> reports = board.reports();
        return reports.isEmpty()
                ? Double.NaN
                : Duration.between(
                                        Instant.parse(reports.get(0)
                                                .estimate()
                                                .path("time")
                                                .asText()),
                                        Instant.now())
                                .toMillis()
                        / 1000.0;
    }

    private void byAnalysis(String name, String description, String pointer) {
        fromEstimates.put(
                MultiGauge.builder(name).description(description).register(registry),
                estimate -> Map.of(Tags.empty(), estimate.at(pointer)));
    }

    /** A row for each key of one of the estimate's objects. */
    private void byKey(String name, String description, String object, String label, String pointer, Tags shared) {
        fromEstimates.put(MultiGauge.builder(name).description(description).register(registry), estimate -> {
            Map<Tags, JsonNode> values = new HashMap<>();
            estimate.path(object)
                    .properties()
                    .forEach(entry -> values.put(
                            shared.and(label, entry.getKey()), entry.getValue().at(pointer)));
            return values;
        });
    }

    private Counter messages(String outcome) {
        return Counter.builder("beams.messages")
                .description("Usable messages, by what they did to the catalogue")
                .tag("outcome", outcome)
                .register(registry);
    }
}
