package io.beamsstream.cli;

import io.beamsstream.Internal;
import java.util.List;
import java.util.logging.ConsoleHandler;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Logging for the time before Quarkus takes it over, and for commands that never start Quarkus. */
@Internal
public final class Logging {
    /** Held, because a logger that nobody holds may be collected along with its level. */
    private static final List<Logger> KAFKA = Stream.of("org.apache.kafka", "kafka", "state.change.logger")
            .map(Logger::getLogger)
            .toList();

    private Logging() {}

    /** Kafka logs its whole configuration, and every retry. */
    public static void quietenKafka() {
        KAFKA.forEach(logger -> logger.setLevel(Level.SEVERE));
    }

    /** Quarkus's own handler would hold every line back, waiting for a start that never comes. */
    public static void withoutQuarkus() {
        quietenKafka();
        Logger root = Logger.getLogger("");
        for (Handler handler : root.getHandlers()) {
            root.removeHandler(handler);
        }
        root.addHandler(new ConsoleHandler());
        root.setLevel(Level.WARNING);
    }
}
