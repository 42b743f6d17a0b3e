package io.beamsstream.web;

import io.beamsstream.Internal;
import io.quarkus.logging.LoggingFilter;
import java.io.IOException;
import java.util.logging.Filter;
import java.util.logging.LogRecord;

/** Quarkus logs an error with a stack trace whenever a dashboard loses its connection, which is no fault of the service. */
@Internal
@LoggingFilter(name = "dropped-connections")
public final class DroppedConnectionFilter implements Filter {
    @Override
    public boolean isLoggable(LogRecord record) {
        return !(record.getThrown() instanceof IOException
                && String.valueOf(record.getMessage()).startsWith("Exception in SSE server handling"));
    }
}
