package io.beamsstream.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cli.Cli;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.Evaluator;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** What the order of arrival costs the engine, set up as in the service, from its first batch to an estimate that has no lag. */
class OrderBenchmark {
    private static final int BATCH = 500;
    private static final int ROUNDS = 3;
    private static final DistanceCurve DISTANCES = Cosmology.FIDUCIAL.distances();

    /** In seconds: by the clock, and of all processors. */
    private record Run(double time, double work, JsonNode estimate) {}

    private record Round(Run shuffled, Run sorted) {}

    @Test
    void everyNonIaFirst() throws Exception {
        compare("Every non-Ia first", "", it -> it.valueOf("trueIa"));
    }

    @Test
    void byHubbleResidual() throws Exception {
        compare("By Hubble residual", "--count 20000", it -> it.mu() - DISTANCES.modulus(it.z(), it.z()));
    }

    @Test
    void byRedshift() throws Exception {
        compare("By falling redshift", "--count 20000", it -> -it.z());
    }

    private static void compare(String name, String options, ToDoubleFunction<Measurement> key) throws Exception {
        List<Detection> survey = Detections.simulate(options);
        List<Detection> sorted = new ArrayList<>(survey);
        sorted.sort(Comparator.comparingDouble(detection -> key.applyAsDouble(detection.measurement())));
        // The first run warms the JVM up, which would otherwise flatter the sorted one.
        run(survey);
        Rounds<Round> rounds = new Rounds<>(ROUNDS, () -> {
            Round round = new Round(run(survey), run(sorted));
            Agreement.assertAgrees(round.sorted.estimate, round.shuffled.estimate);
            return round;
        });
        rounds.print(name + ": shuffled", round -> round.shuffled.time, "s");
        rounds.print(name + ": time against shuffled", round -> round.sorted.time / round.shuffled.time, "x");
        rounds.print(name + ": processor time against shuffled", round -> round.sorted.work / round.shuffled.work, "x");
    }

    private static Run run(List<Detection> stream) {
        long began = System.nanoTime();
        double workBefore = work();
        try (Evaluator background =
                new Evaluator(Math.max(1, Runtime.getRuntime().availableProcessors() - 1))) {
            Engine engine = new Engine(
                    Cli.analyses(""),
                    Engine.sampler(SamplerSpec.DEFAULT_PARTICLES, 1),
                    background,
                    new Catalog(Set.of()),
                    Map.of());
            for (int from = 0; from < stream.size(); from += BATCH) {
                engine.stream(stream.subList(from, Math.min(stream.size(), from + BATCH)), BATCH)
                        .estimate();
            }
            JsonNode estimate = engine.awaitNoLag().estimate();
            engine.inference.abandon();
            return new Run((System.nanoTime() - began) / 1e9, work() - workBefore, estimate);
        }
    }

    private static double work() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }
}
