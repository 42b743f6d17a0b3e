package io.beamsstream.web;

import io.micrometer.core.instrument.config.MeterFilter;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Set;

/** Leaves out the two of Micrometer's own metrics whose names break Prometheus's conventions. */
@Singleton
final class MetricNames {
    @Produces
    @Singleton
    MeterFilter conventional() {
        return MeterFilter.deny(
                meter -> Set.of("process.cpu.time", "system.cpu.count").contains(meter.getName()));
    }
}
