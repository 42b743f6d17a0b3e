package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.PosteriorRedshift;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.posterior.SamplingListener;
import io.beamsstream.analysis.posterior.UpdateMode;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.model.Evaluator;
import io.beamsstream.sampler.SamplingException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The engine behind both {@code fit} and the service: analyses side by side on one catalogue. {@link #offer Offer}
 * detections, {@link #update}, and read the {@link #reports}. It belongs to one thread.
 */
public final class Inference {
    /** Hears of slow work. */
    public interface Listener extends SamplingListener {
        /** A posterior is about to be built again from the catalogue. */
        @Override
        default void rebuilding(String posterior, int objects, String reason) {}

        /** A posterior's particles have been moved, which took this long. */
        @Override
        default void refreshed(String posterior, long nanos) {}

        /** A posterior that is being built has taken in this many of its objects. */
        @Override
        default void progressed(String posterior, int done, int objects) {}
    }

    /** Work in the background could not catch up with a stream whose batches are larger, in number or as a share. */
    private static final int MOST_LIVE_CHANGES = 1000;

    private static final int LIVE_DIVISOR = 10;

    /** How long a large batch waits for the background before its estimate goes out with a lag. */
    private static final Duration PATIENCE = Duration.ofMillis(500);

    private final Catalog catalog;
    private final SamplingContext context;
    private final Map<String, Analysis<?>> analyses = new LinkedHashMap<>();
    private final BitSet changed = new BitSet();

    /**
     * Starts from a catalogue, which from now on must change only through {@link #offer}.
     *
     * @param specs the first is the one that the others are compared with
     * @param background for work that the stream should not wait for; with null, no posterior lags, a seed fixes the results,
     *     and an update throws an {@link IllegalArgumentException} if a posterior cannot be sampled
     * @param checkpoints by posterior, as {@link #newCheckpoints} gave them; any that do not fit the settings are ignored
     */
    public Inference(
            List<AnalysisSpec> specs,
            SamplerSpec sampler,
            Evaluator evaluator,
            @Nullable Evaluator background,
            Catalog catalog,
            Map<String, Checkpoint> checkpoints,
            Listener listener) {
        this(
                specs.stream()
                        .<AnalysisDefinition<?>>map(spec -> AnalysisDefinition.of(spec.among(catalog.contents())))
                        .toList(),
                new SamplingContext(sampler, evaluator, background, listener),
                catalog,
                checkpoints);
    }

    /** The same with parts of the caller's choice. */
    @Internal
    public Inference(
            List<AnalysisDefinition<?>> definitions,
            SamplingContext context,
            Catalog catalog,
            Map<String, Checkpoint> checkpoints) {
        this.catalog = catalog;
        this.context = context;
        for (AnalysisDefinition<?> definition : definitions) {
            analyses.put(
                    definition.spec().name(),
                    new Analysis<>(definition, analyses.isEmpty(), catalog, context, checkpoints));
        }
    }

    /** Applies a detection to the catalogue. The posteriors follow at the next {@link #update}. */
    public Catalog.Outcome offer(Detection detection) {
        Catalog.Outcome outcome = catalog.apply(detection);
        if (outcome.changedCatalog()) {
            changed.set(catalog.slotOf(detection.object()));
        }
        return outcome;
    }

    /** Brings every posterior up to date with the catalogue. One that needs the background for that lags until it is {@link #isOverdue}. */
    public void update() {
        int changes = changed.cardinality();
        update(
                changes <= Math.min(MOST_LIVE_CHANGES, catalog.size() / LIVE_DIVISOR)
                        ? UpdateMode.LIVE
                        : UpdateMode.BULK);
    }

    /** The same while many more detections are waiting. It may use fewer particles, until an update of another kind. */
    public void catchUp() {
        update(UpdateMode.CATCHING_UP);
    }

    /** The same, ending on a refresh so that every particle counts. */
    public void settle() {
        update(UpdateMode.FINAL);
    }

    /** Whether an {@link #update} has work to do though nothing has been offered. */
    public boolean isOverdue() {
        return analyses.values().stream().anyMatch(Analysis::isOverdue);
    }

    /** Stops the work in the background. Nothing may be asked of it afterwards. */
    @Internal
    public void abandon() {
        analyses.values().forEach(Analysis::abandon);
    }

    /** One for each analysis, as of the last update, but for any that is still being built in the background. */
    public List<Report> reports(long sequence, @Nullable Instant time) {
        List<Report> reports = new ArrayList<>();
        for (Analysis<?> analysis : analyses.values()) {
            if (analysis.isBuilt()) {
                Report report = analysis.report(sequence, time);
                Analysis<?> reference = analyses.values().iterator().next();
                if (!reports.isEmpty() && reference.isBuilt()) {
                    analysis.compareWith(reference, report.estimate());
                }
                reports.add(report);
            }
        }
        return reports;
    }

    /** Whether every posterior is built, and has the particles of its last checkpoint. */
    @Internal
    public boolean isSaved() {
        return analyses.values().stream().allMatch(Analysis::isSaved);
    }

    /** Why the sampler has given up on a posterior, by analysis. It tries again whenever the objects change. */
    @Internal
    public Map<String, String> failures() {
        Map<String, String> failures = new LinkedHashMap<>();
        analyses.forEach(
                (name, analysis) -> analysis.failures().forEach(failure -> failures.putIfAbsent(name, failure)));
        return failures;
    }

    /** The names of the posteriors that are kept, as checkpoints are keyed. */
    public List<String> posteriors() {
        return analyses.values().stream()
                .flatMap(analysis -> analysis.posteriorNames().stream())
                .toList();
    }

    /** The checkpoints, by posterior, that have changed since the last call. */
    public Map<String, Checkpoint> newCheckpoints() {
        Map<String, Checkpoint> checkpoints = new LinkedHashMap<>();
        analyses.values().forEach(analysis -> analysis.collectCheckpoints(checkpoints));
        return checkpoints;
    }

    /** Every checkpoint, with its weights as they are now, which spares the next start a pass over the catalogue. */
    public Map<String, Checkpoint> allCheckpoints() {
        analyses.values().forEach(Analysis::forgetSavedCheckpoints);
        return newCheckpoints();
    }

    /** Adds to {@code slots} those whose {@link #iaProbability} may have changed since the last call. */
    public void collectTouched(String analysis, BitSet slots) {
        Analysis<?> named = named(analysis);
        if (named.isBuilt()) {
            named.statistics();
            slots.or(named.touched);
            named.touched.clear();
        }
    }

    /** The posterior probability that the object in a slot is a Ia. NaN if the analysis does not use it, or is still being built. */
    public double iaProbability(String analysis, int slot) {
        Analysis<?> named = named(analysis);
        return named.isBuilt() && named.sample.uses(slot) ? named.statistics().iaProbability(slot) : Double.NaN;
    }

    /** The mixture's own value of that probability. NaN unless the analysis uses the object, and a simulation corrects it. */
    @Internal
    public double uncorrectedIaProbability(String analysis, int slot) {
        Analysis<?> named = named(analysis);
        return named.isBuilt() && named.sample.uses(slot)
                ? named.statistics().uncorrectedIaProbability(slot)
                : Double.NaN;
    }

    /** Null unless the analysis uses the object in a slot, and integrates over its redshift. */
    @Internal
    public @Nullable PosteriorRedshift redshift(String analysis, int slot) {
        Analysis<?> named = named(analysis);
        return named.isBuilt() && named.sample.uses(slot) ? named.statistics().redshift(slot) : null;
    }

    private void update(UpdateMode mode) {
        analyses.replaceAll((name, analysis) -> {
            // A systematic or a redshift distribution comes with its first object, and goes with its last.
            AnalysisSpec current = analysis.spec.among(catalog.contents());
            return current.equals(analysis.spec) ? analysis : analysis.replaceWith(current);
        });
        long deadline = System.nanoTime() + (mode == UpdateMode.BULK ? PATIENCE.toNanos() : 0);
        analyses.values().forEach(analysis -> analysis.update(changed, mode, deadline));
        changed.clear();
        if (context.awaits(mode) && !failures().isEmpty()) {
            throw new SamplingException(String.join(". ", failures().values()));
        }
    }

    private Analysis<?> named(String name) {
        Analysis<?> analysis = analyses.get(name);
        if (analysis == null) {
            throw new IllegalArgumentException("no analysis is named " + name);
        }
        return analysis;
    }
}
