package io.beamsstream.stream.monitor;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.stream.BoundedRocksDb;
import io.beamsstream.stream.SourceSettings;
import io.beamsstream.stream.StreamHealth;
import io.beamsstream.stream.SurveySettings;
import io.beamsstream.survey.Lack;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import java.util.List;

/** The metrics of the roles that adapt and assemble. */
@Internal
public final class SurveyMetrics {
    public static final String OBSERVED = "observed";
    public static final String IGNORED = "ignored";
    public static final String DEAD_LETTER = "dead-letter";

    public final ServiceMetrics service;
    public final Counter observations;
    public final Counter assessments;

    public SurveyMetrics(ServiceMetrics service, SurveySettings settings, StreamHealth health) {
        this.service = service;
        observations = Counter.builder("beams.observations")
                .description("Observations joined to their objects")
                .register(service.registry);
        assessments = Counter.builder("beams.assessments")
                .description("Times that an object was fitted and judged")
                .register(service.registry);
        Gauge.builder("beams.store.memory", BoundedRocksDb::usedBytes)
                .description("Memory outside the heap that the stream stores hold")
                .baseUnit("bytes")
                .register(service.registry);
        for (SourceSettings source : settings.sources()) {
            Gauge.builder("beams.source.up", () -> health.isUp(source.name()) ? 1 : 0)
                    .description("1 while a source can be read")
                    .tag("source", source.name())
                    .register(service.registry);
            List.of(OBSERVED, IGNORED, DEAD_LETTER).forEach(outcome -> alerts(source.name(), outcome));
        }
        for (Lack lack : Lack.values()) {
            Gauge.builder("beams.waiting.objects", () -> health.waitingFor(lack))
                    .description("This replica's objects with no detection, by what they lack")
                    .tag("lack", lack.toString())
                    .register(service.registry);
        }
    }

    public Counter alerts(String source, String outcome) {
        return Counter.builder("beams.alerts")
                .description("Messages read from alert streams")
                .tags("source", source, "outcome", outcome)
                .register(service.registry);
    }

    public void deadLetter(InvalidDetectionException fault) {
        service.deadLetters(fault.reason().toString()).increment();
    }
}
