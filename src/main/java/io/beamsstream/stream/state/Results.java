package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import java.util.List;
import java.util.Map;

/**
 * What one transaction left for readers.
 *
 * @param histories by analysis
 * @param failures why the sampler has given up, by analysis. They are not stored, so only the writer has them
 */
@Internal
public record Results(
        Progress progress, List<Report> reports, Map<String, History> histories, Map<String, String> failures) {
    public static final Results NOTHING = new Results(Progress.NONE, List.of(), Map.of());

    public Results(Progress progress, List<Report> reports, Map<String, History> histories) {
        this(progress, reports, histories, Map.of());
    }

    /** The writer's analyses that have no posterior yet, and so no report. */
    public List<String> building() {
        return progress.posteriors().stream()
                .filter(name -> !name.contains("/") && !progress.analyses().contains(name))
                .toList();
    }
}
