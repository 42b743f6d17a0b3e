package io.beamsstream.cli.commands;

import io.beamsstream.cli.options.ServiceOptions;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.web.WebSettings;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts Quarkus, and hands it the settings that the command line has already checked. A process does this once. */
@Singleton
final class Service implements QuarkusApplication {
    private record Launch(ServiceSettings settings, WebSettings web, Consumer<StatusBoard> started) {}

    private static volatile @Nullable Launch launch;

    private final StatusBoard board;

    Service(StatusBoard board) {
        this.board = board;
    }

    /** Returns the exit status once the service has stopped. */
    static int run(
            ServiceOptions options,
            ServiceSettings settings,
            Map<String, Double> truth,
            Consumer<StatusBoard> started) {
        launch = new Launch(settings, options.toWebSettings(truth), started);
        System.setProperty("quarkus.log.console.json.enabled", Boolean.toString(options.jsonLogs));
        System.setProperty("quarkus.http.host", options.host);
        System.setProperty("quarkus.http.port", Integer.toString(options.port));
        settings.channelProperties().forEach(System::setProperty);
        AtomicInteger status = new AtomicInteger(1);
        Quarkus.run(Service.class, (code, failure) -> status.set(code));
        return status.get();
    }

    @Produces
    @Singleton
    static ServiceSettings settings() {
        return Objects.requireNonNull(launch).settings;
    }

    @Produces
    @Singleton
    static WebSettings webSettings() {
        return Objects.requireNonNull(launch).web;
    }

    @Override
    public int run(String... arguments) {
        StopSignals.onStop(() -> Quarkus.asyncExit(0));
        Objects.requireNonNull(launch).started.accept(board);
        Quarkus.waitForExit();
        return board.isAlive() ? 0 : 1;
    }
}
