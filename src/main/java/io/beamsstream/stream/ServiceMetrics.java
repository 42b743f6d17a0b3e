package io.beamsstream.stream;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.Lack;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The service's metrics. Inference's counters rise only after a commit, and no label's values come from the data. */
final class ServiceMetrics {
    private final MeterRegistry registry;
    private final Timer batches;
    private final Counter recoveries;

    /** By the JSON pointer of the value, within an estimate or within one of its parameters. */
    private final Map<String, MultiGauge> byAnalysis = new HashMap<>();

    private final Map<String, MultiGauge> byParameter = new HashMap<>();

    ServiceMetrics(MeterRegistry registry, StatusBoard board) {
        this.registry = registry;
        batches = Timer.builder("beams.batch")
                .description("Time from taking a batch to committing its estimate")
                .register(registry);
        recoveries = Counter.builder("beams.recoveries")
                .description("Times that the state was reloaded after a failure")
                .register(registry);
        for (Catalog.Outcome outcome : Catalog.Outcome.values()) {
            messages(outcome.toString());
        }
        for (InvalidDetectionException.Reason reason : InvalidDetectionException.Reason.values()) {
            deadLetters(reason.toString());
        }
        for (StatusBoard.Role role : StatusBoard.Role.values()) {
            Gauge.builder("beams.role", () -> board.role() == role ? 1 : 0)
                    .description("1 for the role that this replica has")
                    .tag("role", role.toString())
                    .register(registry);
        }
        byAnalysis.put("/n", gauge("beams.objects", "Objects in the estimate"));
        byAnalysis.put("/sequence", gauge("beams.estimate.sequence", "Sequence number of the latest estimate"));
        byAnalysis.put("/diagnostics/ess", gauge("beams.effective.sample.size", "Effective number of particles"));
        byAnalysis.put("/health/drift/alarm", gauge("beams.drift.alarm", "1 while recent objects do not fit the rest"));
        byParameter.put("/mean", gauge("beams.parameter.mean", "Posterior mean"));
        byParameter.put("/sd", gauge("beams.parameter.sd", "Posterior standard deviation"));
    }

    void committed(Intake.Receipt receipt, long nanos) {
        batches.record(nanos, TimeUnit.NANOSECONDS);
        receipt.messages().forEach((outcome, count) -> messages(outcome).increment(count.doubleValue()));
        receipt.deadLetters().forEach((reason, count) -> deadLetters(reason).increment(count.doubleValue()));
    }

    void watchSource(String source, AtomicBoolean healthy) {
        Gauge.builder("beams.source.up", () -> healthy.get() ? 1 : 0)
                .description("1 while a source can be read")
                .tag("source", source)
                .register(registry);
    }

    void watchWaiting(StatusBoard board) {
        for (Lack lack : Lack.values()) {
            Gauge.builder("beams.waiting.objects", () -> board.waitingFor(lack))
                    .description("Objects with no detection, by what they lack")
                    .tag("lack", lack.toString())
                    .register(registry);
        }
    }

    void alert(String source, String outcome) {
        registry.counter("beams.alerts", "source", source, "outcome", outcome).increment();
    }

    void joined() {
        registry.counter("beams.observations").increment();
    }

    void assessed() {
        registry.counter("beams.assessments").increment();
    }

    void deadLetter(InvalidDetectionException fault) {
        deadLetters(fault.reason().toString()).increment();
    }

    void recovering() {
        recoveries.increment();
    }

    void show(List<Report> reports) {
        Map<Tags, JsonNode> estimates = new HashMap<>();
        Map<Tags, JsonNode> parameters = new HashMap<>();
        for (Report report : reports) {
            Tags analysis = Tags.of("analysis", report.analysis());
            estimates.put(analysis, report.estimate());
            report.estimate()
                    .path("parameters")
                    .properties()
                    .forEach(parameter ->
                            parameters.put(analysis.and("parameter", parameter.getKey()), parameter.getValue()));
        }
        byAnalysis.forEach((pointer, gauge) -> set(gauge, pointer, estimates));
        byParameter.forEach((pointer, gauge) -> set(gauge, pointer, parameters));
    }

    private static void set(MultiGauge gauge, String pointer, Map<Tags, JsonNode> sources) {
        List<MultiGauge.Row<?>> rows = new ArrayList<>();
        sources.forEach((tags, source) ->
                rows.add(MultiGauge.Row.of(tags, source.at(pointer).asDouble())));
        gauge.register(rows, true);
    }

    private MultiGauge gauge(String name, String description) {
        return MultiGauge.builder(name).description(description).register(registry);
    }

    private Counter messages(String outcome) {
        return Counter.builder("beams.messages")
                .description("Usable messages, by what they did to the catalogue")
                .tag("outcome", outcome)
                .register(registry);
    }

    private Counter deadLetters(String reason) {
        return Counter.builder("beams.dead.letters")
                .description("Unusable messages")
                .tag("reason", reason)
                .register(registry);
    }
}
