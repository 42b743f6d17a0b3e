package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.cli.output.EstimateText;
import io.beamsstream.model.Evaluator;
import io.beamsstream.simulation.Truth;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.Schemas;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The population likelihood through the engine, on surveys that are drawn from it. */
class PopulationTest {
    private static final String MODEL = PopulationMock.OPTIONS + " --cosmology flat-lcdm --contaminant linear";
    private static final List<Detection> SURVEY = PopulationMock.draw(900, 1, Map.of("a2", 0.0));

    @Test
    void aStreamWithRevisionsRetractionsAndARestartAgreesWithAFit() {
        Engine engine = Engine.of(MODEL).stream(SURVEY.subList(0, 820), 820);
        List<Detection> changes = new ArrayList<>(SURVEY.subList(820, 900));
        SURVEY.subList(0, 10).forEach(old -> changes.add(Detection.retraction(old.object())));
        SURVEY.subList(10, 20)
                .forEach(old -> changes.add(Detections.edit(
                        old,
                        json -> json.withObject("salt")
                                .put("c", old.measurement().salt().c() + 0.01))));
        engine.stream(changes, 10);

        Engine resumed = new Engine(
                Cli.analyses(MODEL), Engine.sampler(2048, 1), engine.catalog, engine.inference.newCheckpoints());
        JsonNode fit = new Engine(Cli.analyses(MODEL), Engine.sampler(2048, 2), engine.catalog, Map.of()).estimate();

        assertThat(engine.rebuilds).isEmpty();
        assertThat(resumed.rebuilds).isEmpty();
        assertThat(mean(resumed.estimate(), "omega_m")).isCloseTo(mean(engine.estimate(), "omega_m"), within(1e-6));
        assertAgrees(engine.estimate(), Agreement.population(fit));
        Schemas.assertConforms("estimate", fit);
        Schemas.assertConforms("contaminants", engine.contaminants());
        assertThat(fit.at("/health/warnings").isMissingNode()).isTrue();
        Truth.standard().asMap().forEach((name, truth) -> {
            if (fit.path("parameters").has(name)) {
                assertThat(pull(fit, name, truth)).as(name).isBetween(-4.0, 4.0);
            }
        });
    }

    @Test
    void aBacklogIsBuiltOnlyAsItDoublesAndEndsWithEveryParticle() {
        List<Detection> survey = PopulationMock.draw(12_000, 2, Map.of("a2", 0.0));
        try (Evaluator background = new Evaluator(1)) {
            Engine engine = new Engine(
                            Cli.analyses(MODEL), Engine.sampler(2048, 1), background, new Catalog(Set.of()), Map.of())
                    .fit(survey.subList(0, 5000));
            survey.subList(5000, 9999).forEach(engine.inference::offer);
            engine.inference.catchUp();
            assertThat(engine.inference.isOverdue()).as("no job has started").isTrue();

            engine.inference.offer(survey.get(9999));
            await().pollInSameThread().atMost(Duration.ofMinutes(2)).until(() -> {
                engine.inference.catchUp();
                return engine.estimate().get("n").asInt() == 10_000;
            });
            assertThat(engine.estimate().at("/diagnostics/particles").asInt()).isEqualTo(512);

            survey.subList(10_000, survey.size()).forEach(engine.inference::offer);
            engine.inference.update();
            JsonNode estimate = engine.awaitNoLag().estimate();

            assertThat(estimate.at("/diagnostics/particles").asInt()).isEqualTo(2048);
            assertAgrees(
                    estimate,
                    Agreement.population(Engine.of(MODEL, Engine.sampler(2048, 2))
                            .fit(survey)
                            .estimate()));
        }
    }

    @Test
    void whatCannotBeUsedIsCountedAndNamedUntilItIsDeclared() {
        String two =
                "--likelihood population --cosmology flat-lcdm --contaminant none --subsurvey local=complete --subsurvey unseen=21";
        Engine engine = Engine.of(two, Engine.sampler(1024, 1))
                .fit(Stream.concat(
                                SURVEY.stream().limit(300),
                                Stream.of(Detections.parse(
                                        "{'id':'mu','survey':'local','z':0.05,'mu':36.7,'muErr':0.1}")))
                        .toList());
        Map<String, Long> counts = SURVEY.stream()
                .limit(300)
                .collect(Collectors.groupingBy(each -> each.object().survey(), Collectors.counting()));
        JsonNode estimate = engine.estimate();

        assertThat(number(estimate, "/n")).isEqualTo(counts.get("local").doubleValue());
        assertThat(estimate.path("cut"))
                .hasToString("{\"no SALT fit\":1,\"undeclared subsurvey\":" + (300 - counts.get("local")) + "}");
        assertThat(estimate.at("/health/warnings/0").asText())
                .contains(counts.get("wide") + " of 'wide', " + counts.get("deep") + " of 'deep'");
        assertThat(engine.reports()
                        .get(0)
                        .membership(engine.catalog.at(300))
                        .path("cut")
                        .asText())
                .isEqualTo("no SALT fit");
        assertThat(mean(estimate, "limit.unseen"))
                .as("an empty subsurvey stays at its prior")
                .isCloseTo(21, within(0.2 * 0.5));
        assertThat(sd(estimate, "limit.unseen")).isCloseTo(0.5, withinPercentage(15));
        assertThat(sd(estimate, "x1_mean.unseen")).isCloseTo(1, withinPercentage(15));

        Engine declared = new Engine(
                Cli.analyses(two + " --subsurvey deep=24.3"),
                Engine.sampler(128, 1),
                engine.catalog,
                engine.inference.newCheckpoints());
        assertThat(declared.rebuilds).singleElement().asString().contains("subsurvey={deep=24.3,");
        assertThat(number(declared.estimate(), "/n"))
                .isEqualTo(counts.get("local").doubleValue() + counts.get("deep"));
    }

    @Test
    void aSubsurveyThatDoesNotFollowTheModelAndAWrongDepthAreSaidSo() {
        List<Detection> survey = PopulationMock.draw(3000, 2, Map.of("a2", 0.0)).stream()
                .map(each -> each.object().survey().equals("deep")
                                && each.measurement().z() > 0.7
                        ? Detections.edit(
                                each,
                                json -> json.withObject("salt")
                                        .put("x1", each.measurement().salt().x1() + 1.5))
                        : each)
                .toList();

        Report report = Engine.of(MODEL.replace("wide=22.5", "wide=21"), Engine.sampler(512, 1))
                .fit(survey)
                .reports()
                .get(0);

        assertThat(EstimateText.warnings(report.estimate()))
                .anyMatch(warning -> warning.contains("'deep': its mean stretch disagrees"))
                .anyMatch(warning ->
                        warning.matches(".*'wide': its limit is 22\\.\\d, far from the stated depth of 21.0.*"))
                .noneMatch(warning -> warning.contains("'local'"));
    }

    /** The farthest supernovae are found only if they are blue and slow. */
    @Test
    void theChecksPredictWhatSelectionDoesAndTheHubbleResidualsAreFlat() {
        JsonNode estimate = Engine.of(MODEL, Engine.sampler(512, 1))
                .fit(PopulationMock.draw(4000, 3, Map.of("a2", 0.0)))
                .estimate();

        JsonNode bins = estimate.at("/health/subsurveys/0/bins");
        JsonNode farthest = bins.get(bins.size() - 1);
        assertThat(number(farthest, "/c/observed")).isLessThan(number(bins.get(0), "/c/observed") - 0.03);
        for (JsonNode subsurvey : estimate.at("/health/subsurveys")) {
            for (JsonNode bin : subsurvey.path("bins")) {
                for (String quantity : List.of("residual", "x1", "c")) {
                    assertThat(number(bin.path(quantity), "/predicted"))
                            .isCloseTo(
                                    number(bin.path(quantity), "/observed"),
                                    within(4 * number(bin.path(quantity), "/error")));
                }
            }
        }
        assertThat(estimate.at("/health/residuals"))
                .hasSizeGreaterThan(10)
                .allSatisfy(bin -> assertThat(number(bin, "/mean")).isCloseTo(0, within(4 * number(bin, "/error"))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--cosmology lcdm --contaminant pade --band-selection --typical-errors",
                "--cosmology flat-w0wa --contaminant unlinked",
                "--cosmology flat-wcdm --contaminant cubic --prior tau=fixed(0.08)"
            })
    void otherFormsRecoverTheTruth(String form) {
        JsonNode estimate = Engine.of(PopulationMock.OPTIONS + " " + form, Engine.sampler(256, 1))
                .fit(SURVEY)
                .estimate();

        assertThat(number(estimate, "/diagnostics/moved")).isGreaterThan(0.85);
        for (String name : List.of("omega_m", "h0", "alpha", "beta_dust")) {
            assertThat(pull(estimate, name, Truth.standard().asMap().get(name)))
                    .as(name)
                    .isBetween(-4.0, 4.0);
        }
    }
}
