package io.beamsstream.stream.monitor;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.stream.StatusBoard;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;

/** The metrics that every role has. In no metric of ours do a label's values come from the data. */
@Internal
public final class ServiceMetrics {
    final MeterRegistry registry;
    private final Counter recoveries;

    public ServiceMetrics(MeterRegistry registry, StatusBoard board) {
        this.registry = registry;
        recoveries = Counter.builder("beams.recoveries")
                .description("Times that the state was reloaded after a failure")
                .register(registry);
        for (InvalidDetectionException.Reason reason : InvalidDetectionException.Reason.values()) {
            deadLetters(reason.toString());
        }
        for (StatusBoard.Role role : StatusBoard.Role.values()) {
            Gauge.builder("beams.role", () -> board.role() == role ? 1 : 0)
                    .description("1 for the part that this replica has in inference")
                    .tag("role", role.toString())
                    .register(registry);
        }
        Gauge.builder("beams.broker.up", () -> board.isBrokerReachable() ? 1 : 0)
                .description("1 while Kafka answers")
                .register(registry);
    }

    public void recovering() {
        recoveries.increment();
    }

    Counter deadLetters(String reason) {
        return Counter.builder("beams.dead.letters")
                .description("Unusable messages")
                .tag("reason", reason)
                .register(registry);
    }
}
