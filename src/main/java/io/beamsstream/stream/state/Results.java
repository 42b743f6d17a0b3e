package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import java.util.List;
import java.util.Map;

/**
 * What one transaction left for readers.
 *
 * @param histories by analysis
 */
@Internal
public record Results(Progress progress, List<Report> reports, Map<String, History> histories) {
    public static final Results NOTHING = new Results(Progress.NONE, List.of(), Map.of());
}
