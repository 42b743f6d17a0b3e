package io.beamsstream.analysis;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.posterior.PriorStrategy;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.Evaluator;
import io.beamsstream.sampler.move.MetropolisMove;
import io.beamsstream.sampler.smc.Move;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is published while a posterior is being built, and when its sampler fails. */
class JobsTest implements Inference.Listener {
    /** Throws the particles back into the prior, so that tempering never ends. */
    private static final Move HOPELESS = (target, particles, random) -> {
        Arrays.setAll(particles, i -> target.place(target.prior().draw(random)));
        target.addLikelihoods(particles);
        return new Move.Outcome(1000, 0, 0, OptionalDouble.empty());
    };

    @AutoClose
    private final Evaluator evaluator = new Evaluator(2);

    @AutoClose
    private final Evaluator background = new Evaluator(1);

    private final Catalog catalog = new Catalog(Set.of());
    private final CompletableFuture<Void> gate = new CompletableFuture<>();
    private final List<String> failed = new ArrayList<>();

    private final Move gated = (target, particles, random) -> {
        gate.join();
        return MetropolisMove.apply(target, particles, random);
    };

    @AfterEach
    void openGate() {
        gate.complete(null);
    }

    @Override
    public void failed(String posterior, RuntimeException failure) {
        failed.add(posterior);
    }

    @ParameterizedTest
    @ValueSource(strings = {"main", "other"})
    void aChangedAnalysisIsSilentUntilItIsBuiltWhileTheOtherGoesOn(String changed) {
        Inference first = engine(null, Map.of(), toy("main", "", null), toy("other", "", null));
        offer(first, 0, 200);
        first.settle();
        Inference restarted = engine(
                background,
                first.newCheckpoints(),
                changed.equals("main") ? toy("main", "--max-z 1", gated) : toy("main", "", null),
                changed.equals("other") ? toy("other", "--max-z 1", gated) : toy("other", "", null));

        // Enough to need a job of its own, which must not queue behind the build.
        offer(restarted, 200, 1000);
        updateUntil(restarted, () -> counts(restarted).equals(List.of(1000)));

        Report going = restarted.reports(1, null).get(0);
        assertThat(going.analysis()).isNotEqualTo(changed);
        assertThat(going.estimate().has("comparison")).isFalse();
        assertThat(restarted.allCheckpoints()).containsOnlyKeys(going.analysis());
        assertThat(restarted.iaProbability(changed, 0)).isNaN();
        BitSet touched = new BitSet();
        restarted.collectTouched(changed, touched);
        assertThat(touched.isEmpty()).isTrue();

        gate.complete(null);
        updateUntil(restarted, () -> counts(restarted).equals(List.of(1000, 1000)));
        assertThat(restarted.reports(1, null))
                .allSatisfy(
                        report -> assertThat(mean(report.estimate(), "level")).isCloseTo(41, within(0.01)));
    }

    @Test
    void aRebuildThatTheStreamHasOvertakenCatchesUpBeforeItIsPublished() {
        Inference inference = engine(background, Map.of(), toy("main", "", null));
        offer(inference, 0, 100);
        inference.settle();
        offer(inference, 100, 390);
        inference.settle();
        var unused = background.later(gate::join);
        // The rebuild that is due at 400 objects waits, while the old particles follow the stream.
        for (int from = 390; from < 6000; from += 10) {
            offer(inference, from, from + 10);
            inference.update();
        }
        assertThat(counts(inference)).containsExactly(6000);

        gate.complete(null);
        updateUntil(inference, () -> {
            assertThat(counts(inference)).containsExactly(6000);
            return estimate(inference).at("/diagnostics/lastRebuild").asText().contains("fourfold");
        });
    }

    @Test
    void temperingThatNeverEndsIsGivenUpAndTheOthersGoOn() {
        Inference inference = engine(background, Map.of(), toy("main", "", HOPELESS), toy("other", "", null));
        inference.offer(reading("sharp", 41, 1e-4));
        updateUntil(inference, () -> !failed.isEmpty() && counts(inference).equals(List.of(1)));

        assertThat(inference.failures()).containsOnlyKeys("main");
        assertThat(inference.failures().get("main")).startsWith("main cannot be sampled: the particles did not reach");
        assertThat(estimate(inference).path("analysis").asText()).isEqualTo("other");
        assertThatIllegalArgumentException()
                .isThrownBy(inference::settle)
                .withMessage(inference.failures().get("main"));
    }

    @Test
    void aLikelihoodThatIsNotANumberIsReportedAndTriedAgainWhenTheObjectsChange() {
        Inference inference = engine(background, Map.of(), toy("main", "", null));
        offer(inference, 0, 200);
        inference.settle();

        // The toy divides zero by zero.
        inference.offer(reading("bad", 41, 0));
        updateUntil(inference, () -> !failed.isEmpty());
        assertThat(number(estimate(inference), "/n")).isEqualTo(200);
        assertThat(number(estimate(inference), "/diagnostics/lag")).isEqualTo(1);
        assertThat(estimate(inference).at("/health/warnings").toString())
                .contains("main cannot be sampled: the likelihood is not a finite number");
        assertThat(inference.isOverdue()).as("nothing has changed").isFalse();

        offer(inference, 200, 210);
        inference.update();
        inference.offer(Detection.retraction(new ObjectId("toys", "bad")));
        updateUntil(inference, () -> inference.failures().isEmpty());
        assertThat(counts(inference)).containsExactly(210);
        assertThat(estimate(inference).at("/health/warnings").toString()).doesNotContain("cannot be sampled");
        assertThat(failed).containsExactly("main");
    }

    private Inference engine(Evaluator later, Map<String, Checkpoint> checkpoints, AnalysisDefinition<?>... analyses) {
        Inference inference = new Inference(
                List.of(analyses),
                new SamplingContext(Engine.sampler(512, 1), evaluator, later, this),
                catalog,
                checkpoints);
        inference.update();
        return inference;
    }

    private static AnalysisDefinition<?> toy(String name, String options, Move move) {
        AnalysisSpec spec = Cli.analyses("--contaminant none", options).get(0);
        return new AnalysisDefinition<>(
                new AnalysisSpec(name, spec.settings(), spec.contents()),
                model -> new ToyLikelihood(),
                List.of(),
                model -> new PriorStrategy(model, move == null ? MetropolisMove::apply : move));
    }

    /** Their mean is 41. */
    private static void offer(Inference inference, int from, int to) {
        for (int i = from; i < to; i++) {
            inference.offer(reading("toy" + i, i % 2 == 0 ? 40 : 42, 1));
        }
    }

    private static Detection reading(String id, double value, double error) {
        return Detections.parse("{'id':'%s','survey':'toys','z':0.3,'mu':%s,'muErr':%s}".formatted(id, value, error));
    }

    private static void updateUntil(Inference inference, BooleanSupplier done) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofMinutes(1))
                .until(() -> {
                    inference.update();
                    return done.getAsBoolean();
                });
    }

    private static List<Integer> counts(Inference inference) {
        return inference.reports(1, null).stream()
                .map(report -> report.estimate().path("n").asInt())
                .toList();
    }

    private static JsonNode estimate(Inference inference) {
        return inference.reports(1, null).get(0).estimate();
    }
}
