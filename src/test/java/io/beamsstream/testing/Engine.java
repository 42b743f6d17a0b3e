package io.beamsstream.testing;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.Evaluator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The inference engine, driven as the service drives it but with no Kafka. */
public final class Engine implements Inference.Listener {
    public static final Evaluator EVALUATOR = new Evaluator(Runtime.getRuntime().availableProcessors());

    public final Catalog catalog;
    public final Inference inference;
    public final List<String> rebuilds = new ArrayList<>();

    private final int analyses;

    public Engine(
            List<AnalysisSpec> analyses, SamplerSpec sampler, Catalog catalog, Map<String, Checkpoint> checkpoints) {
        this(analyses, sampler, null, catalog, checkpoints);
    }

    public Engine(
            List<AnalysisSpec> analyses,
            SamplerSpec sampler,
            Evaluator background,
            Catalog catalog,
            Map<String, Checkpoint> checkpoints) {
        this.catalog = catalog;
        this.analyses = analyses.size();
        inference = new Inference(analyses, sampler, EVALUATOR, background, catalog, checkpoints, this);
        inference.update();
    }

    /** With a model given as on the command line. */
    public static Engine of(Object options) {
        return of(options, sampler(SamplerSpec.DEFAULT_PARTICLES, 1));
    }

    public static Engine of(Object options, SamplerSpec sampler) {
        List<AnalysisSpec> analyses = Cli.analyses(options);
        return new Engine(analyses, sampler, new Catalog(AnalysisSpec.cutFields(analyses)), Map.of());
    }

    public static SamplerSpec sampler(int particles, long seed) {
        return new SamplerSpec(SamplerSpec.Method.SMC, particles, seed, 0, null);
    }

    public Engine stream(List<Detection> detections, int batchSize) {
        for (int from = 0; from < detections.size(); from += batchSize) {
            detections
                    .subList(from, Math.min(detections.size(), from + batchSize))
                    .forEach(inference::offer);
            inference.update();
        }
        return this;
    }

    /** All at once, as {@code fit} does. */
    public Engine fit(List<Detection> detections) {
        detections.forEach(inference::offer);
        inference.settle();
        return this;
    }

    /** As the service does when no message comes. */
    public Engine awaitNoLag() {
        while (reports().size() < analyses || reports().stream().anyMatch(Report::lags)) {
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(10))
                    .until(inference::isOverdue);
            inference.update();
        }
        return this;
    }

    public List<Report> reports() {
        return inference.reports(1, null);
    }

    public JsonNode estimate() {
        return reports().get(0).estimate();
    }

    public JsonNode contaminants() {
        return reports().get(0).contaminants();
    }

    @Override
    public void rebuilding(String posterior, int objects, String reason) {
        rebuilds.add(reason);
    }
}
