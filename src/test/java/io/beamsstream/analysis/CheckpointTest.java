package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.Evaluator;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** When particles move, and what becomes of them across a restart. */
class CheckpointTest {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear";
    private static final List<Detection> SURVEY = Detections.simulate("--count 820");
    private static final SamplerSpec SAMPLER = Engine.sampler(2048, 1);

    private final Engine engine = Engine.of(MODEL).fit(SURVEY.subList(0, 800));
    private final Map<String, Checkpoint> saved = new HashMap<>(engine.inference.newCheckpoints());

    @Test
    void aCheckpointStaysGoodWhileOnlyWeightsChange() {
        JsonNode before = engine.stream(SURVEY.subList(800, 820), 1).estimate();
        assertThat(engine.inference.newCheckpoints()).isEmpty();

        Engine resumed = new Engine(Cli.analyses(MODEL), SAMPLER, engine.catalog, saved);

        assertThat(resumed.rebuilds).isEmpty();
        assertThat(resumed.inference.newCheckpoints()).isEmpty();
        assertThat(mean(resumed.estimate(), "omega_m")).isCloseTo(mean(before, "omega_m"), within(1e-9));
        assertThat(number(resumed.estimate(), "/logEvidence")).isCloseTo(number(before, "/logEvidence"), within(1e-7));
        assertThat(resumed.estimate().at("/diagnostics/refreshes")).isEqualTo(before.at("/diagnostics/refreshes"));
    }

    @Test
    void storedLikelihoodsAreBelievedOnlyForTheCatalogueThatTheyCameFrom() {
        JsonNode before = engine.stream(SURVEY.subList(800, 819), 1).estimate();
        Map<String, Checkpoint> atStop = engine.inference.allCheckpoints();

        JsonNode resumed = new Engine(Cli.analyses(MODEL), SAMPLER, engine.catalog, atStop).estimate();
        JsonNode later = engine.stream(SURVEY.subList(819, 820), 1).estimate();
        JsonNode resumedLater = new Engine(Cli.analyses(MODEL), SAMPLER, engine.catalog, atStop).estimate();

        assertThat(atStop).containsOnlyKeys("main");
        assertThat(mean(resumed, "omega_m")).isCloseTo(mean(before, "omega_m"), within(1e-12));
        assertThat(mean(resumedLater, "omega_m")).isCloseTo(mean(later, "omega_m"), within(1e-9));
        assertThat(number(resumedLater, "/logEvidence")).isCloseTo(number(later, "/logEvidence"), within(1e-7));
    }

    @Test
    void otherSettingsRebuildAndSayWhichChanged() {
        String changed = MODEL + " --max-z 0.4";
        Engine restarted = new Engine(Cli.analyses(changed), SAMPLER, engine.catalog, saved);

        assertThat(restarted.rebuilds).containsExactly("the settings changed: was [max-z=3.0], is [max-z=0.4]");
        assertAgrees(
                restarted.estimate(),
                Engine.of(changed).fit(SURVEY.subList(0, 800)).estimate());
    }

    @Test
    void particlesThatDoNotFitTheCatalogueAreNotBelieved() {
        engine.fit(Detections.simulate("--count 800 --h0 60"));

        assertThat(new Engine(Cli.analyses(MODEL), SAMPLER, engine.catalog, saved).rebuilds)
                .containsExactly("the stored particles do not fit the stored catalogue");
    }

    @Test
    void theirEstimateIsReplacedAtOnceAndNeverWithdrawn() {
        engine.fit(Detections.simulate("--count 800 --h0 60"));

        try (Evaluator background = new Evaluator(1)) {
            Engine restarted = new Engine(Cli.analyses(MODEL), SAMPLER, background, engine.catalog, saved);

            assertThat(restarted.reports()).singleElement().matches(report -> !report.lags());
        }
    }

    @Test
    void refreshesComeByCount() {
        Engine scheduled = new Engine(
                Cli.analyses(MODEL), new SamplerSpec(SamplerSpec.Method.SMC, 2048, 1, 5, null), engine.catalog, saved);
        double before = refreshes(scheduled);

        assertThat(refreshes(scheduled.stream(SURVEY.subList(800, 820), 1))).isEqualTo(before + 4);
    }

    @Test
    void refreshesComeByTimeOnlyWhileDataChanges() {
        Engine scheduled = new Engine(
                Cli.analyses(MODEL),
                new SamplerSpec(SamplerSpec.Method.SMC, 2048, 1, 0, Duration.ZERO),
                engine.catalog,
                saved);
        double before = refreshes(scheduled);

        assertThat(refreshes(scheduled.stream(SURVEY.subList(0, 3), 1))).isEqualTo(before);
        assertThat(refreshes(scheduled.stream(SURVEY.subList(800, 803), 1))).isEqualTo(before + 3);
        assertThat(scheduled.inference.isOverdue()).isFalse();
    }

    private static double refreshes(Engine engine) {
        return number(engine.estimate(), "/diagnostics/refreshes");
    }
}
