package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.Evaluator;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Work that is kept off the stream's path must end in the same posterior as work done on it. */
class BackgroundTest {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear";

    @AutoClose
    private final Evaluator background = new Evaluator(1);

    @Test
    void estimatesGoOnDuringARefreshWhichThenCatchesUpOnArrivalsRevisionsAndRetractions() {
        List<Detection> survey = Detections.simulate("--count 3030");
        Engine engine = engine(20).fit(survey.subList(0, 3000));
        engine.inference.newCheckpoints();
        double refreshes = number(engine.estimate(), "/diagnostics/refreshes");
        CompletableFuture<Void> gate = new CompletableFuture<>();
        var unused = background.later(gate::join);

        List<Detection> changes = new ArrayList<>(survey.subList(3000, 3030));
        survey.subList(0, 10).forEach(old -> changes.add(Detection.retraction(old.object())));
        survey.subList(10, 20)
                .forEach(old -> changes.add(Detections.edit(
                        old, json -> json.put("mu", json.path("mu").asDouble() + 0.1))));
        engine.stream(changes, 5);
        assertThat(number(engine.estimate(), "/n")).isEqualTo(3020);
        assertThat(number(engine.estimate(), "/diagnostics/refreshes")).isEqualTo(refreshes);
        assertThat(engine.inference.isOverdue()).isFalse();
        gate.complete(null);
        finish(engine);

        assertThat(number(engine.estimate(), "/diagnostics/refreshes")).isEqualTo(refreshes + 1);
        // A resume works the weights out afresh from the catalogue, and so checks the catching up exactly.
        Engine resumed = new Engine(
                Cli.analyses(MODEL), Engine.sampler(2048, 1), engine.catalog, engine.inference.newCheckpoints());
        assertThat(resumed.rebuilds).isEmpty();
        assertThat(number(resumed.estimate(), "/logEvidence") - number(engine.estimate(), "/logEvidence"))
                .isBetween(-1e-6, 1e-6);
        assertAgrees(
                engine.estimate(), Engine.of(MODEL).fit(survey).fit(changes).estimate());
    }

    @Test
    void aLiveStreamThatIsRebuiltInTheBackgroundAgreesWithAFit() {
        List<Detection> survey = Detections.simulate("--count 2000");
        Engine engine = engine(0).stream(survey, 10);
        finish(engine);

        assertThat(engine.rebuilds).contains("the catalogue grew fourfold");
        assertAgrees(engine.estimate(), Engine.of(MODEL).fit(survey).estimate());
    }

    @Test
    void aBacklogIsTakenInByFewerParticlesAndEndsWithThemAll() {
        List<Detection> survey = Detections.simulate("--count 30000");
        Engine engine = engine(0);
        for (int from = 0; from < survey.size(); from += 5000) {
            survey.subList(from, from + 5000).forEach(engine.inference::offer);
            engine.inference.catchUp();
        }
        assertThat(number(engine.estimate(), "/diagnostics/particles")).isEqualTo(512);
        Engine restarted = new Engine(
                Cli.analyses(MODEL), Engine.sampler(2048, 1), engine.catalog, engine.inference.newCheckpoints());
        finish(engine);

        for (Engine each : List.of(engine, restarted)) {
            assertThat(number(each.estimate(), "/diagnostics/particles")).isEqualTo(2048);
        }
        assertThat(restarted.rebuilds).isEmpty();
        assertAgrees(engine.estimate(), Engine.of(MODEL).fit(survey).estimate());
    }

    @Test
    void otherAnalysesAndFormsLagAndSaySoWhileTheMainOneGoesOn() {
        List<Detection> survey = Detections.simulate("--count 2000");
        List<String> options =
                Cli.words(MODEL, "--compared-forms quadratic", List.of("--analysis", "other --contaminant quadratic"));
        Engine engine = new Engine(
                        Cli.analyses(options), Engine.sampler(2048, 1), background, new Catalog(Set.of()), Map.of())
                .fit(survey.subList(0, 600));
        assertThat(number(engine.contaminants(), "/forms/0/n")).isEqualTo(600);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        var unused = background.later(gate::join);

        engine.stream(survey.subList(600, 2000), 50);

        JsonNode other = engine.reports().get(1).estimate();
        assertThat(number(engine.estimate(), "/n")).isEqualTo(2000);
        assertThat(number(other, "/diagnostics/lag")).isPositive().isEqualTo(2000 - number(other, "/n"));
        assertThat(other.at("/comparison/logBayesFactor").isMissingNode()).isTrue();
        assertThat(number(engine.contaminants(), "/forms/0/n")).isEqualTo(600);

        gate.complete(null);
        engine.awaitNoLag();

        Engine whole = Engine.of(options).fit(survey);
        assertAgrees(engine.reports().get(1).estimate(), whole.reports().get(1).estimate());
        assertThat(number(engine.contaminants(), "/forms/1/n")).isEqualTo(2000);
        assertThat(number(engine.contaminants(), "/forms/1/logEvidence"))
                .isCloseTo(number(whole.contaminants(), "/forms/1/logEvidence"), within(0.75));
    }

    @Test
    void estimatesGoOnDuringARebuildAndARestartDoesNotBelieveThem() {
        List<Detection> survey = Detections.simulate("--count 3000");
        List<Detection> changes = new ArrayList<>(survey.subList(0, 2000).stream()
                .map(old -> Detections.edit(
                        old, json -> json.put("mu", json.path("mu").asDouble() + 0.3)))
                .toList());
        Engine engine = engine(0).fit(survey.subList(0, 2000));
        JsonNode before = engine.estimate();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        var unused = Engine.EVALUATOR.later(gate::join);
        changes.addAll(survey.subList(2000, 2100).stream()
                .map(old -> Detections.edit(
                        old, json -> json.put("mu", json.path("mu").asDouble() + 0.3)))
                .toList());

        Engine restarted;
        try {
            engine.stream(changes, 2000);

            assertThat(number(engine.estimate(), "/n")).isEqualTo(2000);
            assertThat(number(engine.estimate(), "/diagnostics/lag")).isEqualTo(2100);
            assertThat(number(engine.estimate(), "/logEvidence")).isEqualTo(number(before, "/logEvidence"));
            restarted = new Engine(
                    Cli.analyses(MODEL), Engine.sampler(2048, 1), engine.catalog, engine.inference.allCheckpoints());
        } finally {
            gate.complete(null);
        }

        JsonNode expected = Engine.of(MODEL).fit(changes).estimate();
        assertAgrees(engine.awaitNoLag().estimate(), expected);
        assertAgrees(restarted.estimate(), expected);
    }

    @Test
    void theFirstObjectsDoNotHoldUpTheEstimatesEither() {
        List<Detection> survey = Detections.simulate("--count 300");
        Engine engine = engine(0).fit(survey.subList(0, 3));
        CompletableFuture<Void> gate = new CompletableFuture<>();
        var unused = Engine.EVALUATOR.later(gate::join);
        try {
            engine.stream(survey.subList(3, 300), 100);

            assertThat(number(engine.estimate(), "/n")).isEqualTo(3);
            assertThat(number(engine.estimate(), "/diagnostics/lag")).isEqualTo(297);
        } finally {
            gate.complete(null);
        }

        assertAgrees(
                engine.awaitNoLag().estimate(), Engine.of(MODEL).fit(survey).estimate());
    }

    private Engine engine(int refreshEvery) {
        return new Engine(
                Cli.analyses(MODEL),
                new SamplerSpec(SamplerSpec.Method.SMC, 2048, 1, refreshEvery, null),
                background,
                new Catalog(Set.of()),
                Map.of());
    }

    private void finish(Engine engine) {
        engine.awaitNoLag();
        background.later(() -> 0).join();
        if (engine.inference.isOverdue()) {
            engine.inference.update();
        }
    }
}
