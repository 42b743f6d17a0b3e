package io.beamsstream.web;

import io.beamsstream.stream.StatusBoard;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;
import org.eclipse.microprofile.health.Startup;

/** Liveness fails only where a restart would help. Readiness fails whenever answers may be out of date. */
@Singleton
final class HealthChecks {
    /** A restore may take any time, and liveness holds throughout it, so starting does not wait for one. */
    @Produces
    @Singleton
    @Startup
    HealthCheck roles(StatusBoard board) {
        return () ->
                HealthCheckResponse.named("roles").status(board.hasStarted()).build();
    }

    @Produces
    @Singleton
    @Liveness
    HealthCheck inference(StatusBoard board) {
        return () ->
                HealthCheckResponse.named("inference").status(board.isAlive()).build();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck estimates(StatusBoard board) {
        return () -> HealthCheckResponse.named("estimates")
                .status(board.isReady())
                .withData("role", board.role().toString())
                .withData("brokerReachable", board.isBrokerReachable())
                .build();
    }
}
