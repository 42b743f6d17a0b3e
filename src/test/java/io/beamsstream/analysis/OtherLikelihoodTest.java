package io.beamsstream.analysis;

import static io.beamsstream.analysis.ToyLikelihood.LEVEL;
import static io.beamsstream.analysis.ToyLikelihood.logGaussian;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.posterior.PriorStrategy;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.report.ParameterList;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.cli.output.EstimateText;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.Factor;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.sampler.move.MetropolisMove;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A likelihood, a factor and a move that the engine has never heard of, on a problem that is Gaussian throughout. */
class OtherLikelihoodTest {
    private static final Parameter GAP = new Parameter(
            "gap", Parameter.Role.CONTAMINANT, Label.of("g", "g"), ParameterPrior.gaussian(0, 0.03), -10, 10);

    private static final Setting<Double> PROBE = Setting.number(Section.PROBES, "probe", "X", 0);

    /** Measures level + gap. With the gap's own prior, that is worth 0.05 on the level. */
    private record Probe(double value) implements Factor {
        @Override
        public List<Parameter> parameters() {
            return List.of(GAP);
        }

        @Override
        public double logLikelihood(ParameterValues values) {
            return logGaussian(values.of(LEVEL) + values.of(GAP) - value, 0.04);
        }
    }

    @AutoClose
    private final Evaluator evaluator = new Evaluator(2);

    private final Catalog catalog = new Catalog(Set.of());
    private final Map<String, Double> readings = new HashMap<>();
    private final List<String> rebuilds = new ArrayList<>();
    private final Random random = new Random(1);
    private int moves;

    @Test
    void theFactorCountsOnceThroughArrivalsRevisionsAndRetractions() {
        Inference inference = engine(41, Map.of());
        assertIsExact(inference, 41);

        for (int i = 0; i < 600; i++) {
            offer(inference, "toy" + i);
            if (i % 20 == 0) {
                inference.update();
            }
        }
        for (int i = 0; i < 100; i++) {
            offer(inference, "toy" + i);
            readings.remove("toy" + (599 - i));
            inference.offer(Detection.retraction(new ObjectId("toys", "toy" + (599 - i))));
            inference.update();
        }

        assertIsExact(inference, 41);
        assertThat(rebuilds).contains("the catalogue grew fourfold");
        assertThat(moves)
                .isEqualTo((int) number(report(inference).estimate(), "/diagnostics/refreshes"))
                .isPositive();
    }

    @Test
    void aCheckpointResumesUnlessTheFactorHasChanged() {
        Inference first = engine(41, Map.of());
        IntStream.range(0, 300).forEach(i -> offer(first, "toy" + i));
        first.update();
        Map<String, Checkpoint> saved = first.newCheckpoints();

        assertIsExact(engine(41, saved), 41);
        assertThat(rebuilds).isEmpty();
        assertIsExact(engine(41.2, saved), 41.2);
        assertThat(rebuilds).containsExactly("the settings changed: was [probe=41.0], is [probe=41.2]");
    }

    @Test
    void reportsGoByTheListOfParameters() {
        Inference inference = engine(41, Map.of());
        offer(inference, "toy");
        inference.offer(Detections.parse("{'id':'real','z':0.3,'mu':41,'muErr':1}"));
        inference.settle();
        Report report = report(inference);
        ObjectNode forDashboard = Json.MAPPER.createObjectNode();
        ParameterList.describe(report.parameters(), forDashboard);

        Schemas.assertConforms("estimate", report.estimate());
        assertThat(report.estimate().path("parameters").fieldNames())
                .toIterable()
                .containsExactly("level", "gap");
        assertThat(report.contaminants().path("parameters").fieldNames())
                .toIterable()
                .containsExactly("gap");
        assertThat(number(report.estimate(), "/cut/not a toy")).isEqualTo(1);
        assertThat(report.chain()).containsEntry("paramnames", "level\t\\ell\ngap\tg\n");
        assertThat(EstimateText.headline(report)).contains("level = ").doesNotContain("gap");
        assertThat(EstimateText.table(report)).contains("  * Only a toy.");
        assertThat(forDashboard.at("/parameters/0/caption").asText()).isEqualTo("ℓ (toys)");
        assertThat(forDashboard.path("plane")).hasToString("[\"level\",\"gap\"]");
        assertThat(number(report.membership(catalog.at(0)), "/residual"))
                .isCloseTo(readings.get("toy") - mean(report.estimate(), "level"), within(0.01));
    }

    private Inference engine(double probe, Map<String, Checkpoint> checkpoints) {
        AnalysisDefinition<?> definition = new AnalysisDefinition<>(
                Cli.analyses("--contaminant none").get(0).with(PROBE, probe),
                model -> new ToyLikelihood(),
                List.of(new Probe(probe)),
                model -> new PriorStrategy(model, (target, particles, source) -> {
                    moves++;
                    return MetropolisMove.apply(target, particles, source);
                }));
        SamplingContext context =
                new SamplingContext(Engine.sampler(2048, 1), evaluator, null, new Inference.Listener() {
                    @Override
                    public void rebuilding(String posterior, int objects, String reason) {
                        rebuilds.add(reason);
                    }
                });
        Inference inference = new Inference(List.of(definition), context, catalog, checkpoints);
        inference.update();
        return inference;
    }

    private void offer(Inference inference, String id) {
        readings.put(id, 41.1 + random.nextGaussian());
        inference.offer(Detections.parse(
                "{'id':'%s','survey':'toys','z':0.3,'mu':%s,'muErr':1}".formatted(id, readings.get(id))));
    }

    /** Against the conjugate updates, one measurement at a time. */
    private void assertIsExact(Inference inference, double probe) {
        List<double[]> measurements = new ArrayList<>();
        measurements.add(new double[] {probe, 0.05 * 0.05});
        readings.values().forEach(value -> measurements.add(new double[] {value, 1}));
        double centre = 40;
        double variance = 4;
        double logEvidence = 0;
        for (double[] each : measurements) {
            logEvidence += logGaussian(each[0] - centre, Math.sqrt(variance + each[1]));
            centre += (each[0] - centre) * variance / (variance + each[1]);
            variance *= each[1] / (variance + each[1]);
        }
        inference.settle();
        JsonNode estimate = report(inference).estimate();

        assertThat(number(estimate, "/n")).isEqualTo(readings.size());
        assertThat(mean(estimate, "level")).isCloseTo(centre, within(0.1 * Math.sqrt(variance)));
        assertThat(sd(estimate, "level")).isCloseTo(Math.sqrt(variance), withinPercentage(7));
        assertThat(number(estimate, "/logEvidence")).isCloseTo(logEvidence, within(0.1));
    }

    private static Report report(Inference inference) {
        return inference.reports(1, null).get(0);
    }
}
