package io.beamsstream.cli.commands;

import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Inference;
import io.beamsstream.cli.output.ProgressLine;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Shows how far {@code fit} has come through its posteriors, each of which counts as an equal share of the work. */
final class FitProgress implements Inference.Listener {
    private final ProgressLine line;
    private final int posteriors;
    private final Set<String> begun = new HashSet<>();

    FitProgress(ProgressLine line, List<AnalysisSpec> analyses) {
        this.line = line;
        posteriors =
                analyses.stream().mapToInt(spec -> 1 + spec.rivals().size()).sum();
    }

    @Override
    public void rebuilding(String posterior, int objects, String reason) {
        // A build from the mode takes in every object at once, and so has nothing to count.
        progressed(posterior, 0, 0);
    }

    @Override
    public synchronized void progressed(String posterior, int done, int objects) {
        begun.add(posterior);
        double share = (begun.size() - 1 + (double) done / Math.max(1, objects)) / Math.max(posteriors, begun.size());
        line.count(done, objects, "objects in " + posterior, share);
    }
}
