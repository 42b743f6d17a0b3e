package io.beamsstream.stream;

import io.beamsstream.analysis.Report;
import java.util.List;
import java.util.Map;

/**
 * What one transaction left for readers.
 *
 * @param histories by analysis
 */
record Committed(Progress progress, List<Report> reports, Map<String, History> histories) {
    static final Committed NOTHING = new Committed(Progress.NONE, List.of(), Map.of());
}
