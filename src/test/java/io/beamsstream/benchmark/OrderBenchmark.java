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
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.Timed;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** What the order of arrival costs, from the first batch to an estimate of all that has no lag. */
class OrderBenchmark {
    private static final int BATCH = 500;
    private static final int KAFKA_BATCH = 1000;
    private static final int ROUNDS = 3;
    private static final DistanceCurve DISTANCES = Cosmology.FIDUCIAL.distances();

    /** In seconds: by the clock, and of all processors. */
    private record Run(double time, double work, JsonNode estimate) {}

    private record Round(Run shuffled, Run sorted) {}

    private record KafkaRound(Timed shuffled, Timed sorted) {}

    @Test
    void everyNonIaFirst() throws Exception {
        compare("Every non-Ia first", "", it -> it.valueOf("trueIa"));
    }

    @Test
    void byRedshift() throws Exception {
        compare("By falling redshift", "--count 20000", it -> -it.z());
    }

    /** It waits for each batch to be in the estimate, so that a lag cannot hide the cost. */
    @Test
    void byHubbleResidualThroughKafka() throws Exception {
        int objects = Scope.objects(20_000);
        compareThroughKafka("distance", "", Detections.simulate("--count " + objects), Measurement::mu);
        compareThroughKafka(
                "population",
                PopulationMock.OPTIONS,
                PopulationMock.draw(objects, 1, Map.of()),
                it -> it.salt().modulus(0.15, 3.1));
    }

    private static void compareThroughKafka(
            String likelihood, String model, List<Detection> survey, ToDoubleFunction<Measurement> modulus)
            throws Exception {
        if (!Scope.includes(likelihood)) {
            return;
        }
        List<Detection> sorted = sorted(survey, it -> modulus.applyAsDouble(it) - DISTANCES.modulus(it.z(), it.z()));
        Rounds<KafkaRound> rounds =
                new Rounds<>(ROUNDS, () -> new KafkaRound(send(model, survey), send(model, sorted)));
        String name = "%,d objects, %s: ".formatted(survey.size(), likelihood);
        rounds.print(name + "shuffled", round -> round.shuffled.seconds(), "s");
        rounds.print(name + "by Hubble residual", round -> round.sorted.seconds(), "s");
        rounds.print(name + "against shuffled", round -> round.sorted.seconds() / round.shuffled.seconds(), "x");
        rounds.check(round ->
                Agreement.assertAgrees(round.sorted.estimate(), Agreement.population(round.shuffled.estimate())));
    }

    /** To a new service, once it has started. */
    private static Timed send(String model, List<Detection> stream) throws Exception {
        try (Deployment kafka = new Deployment();
                EstimateFeed feed = new EstimateFeed(kafka, kafka.serve(model).awaitRole("writer"))) {
            long began = System.nanoTime();
            for (int from = 0; ; from += KAFKA_BATCH) {
                int to = Math.min(stream.size(), from + KAFKA_BATCH);
                kafka.sendAll(stream.subList(from, to).stream());
                JsonNode estimate = feed.await(EstimateFeed.holds(to));
                if (to == stream.size()) {
                    return Timed.since(began, estimate);
                }
            }
        }
    }

    private static List<Detection> sorted(List<Detection> survey, ToDoubleFunction<Measurement> key) {
        return survey.stream()
                .sorted(Comparator.comparingDouble(detection -> key.applyAsDouble(detection.measurement())))
                .toList();
    }

    /** Through the engine alone, set up as in the service. */
    private static void compare(String name, String options, ToDoubleFunction<Measurement> key) throws Exception {
        List<Detection> survey = Detections.simulate(options);
        List<Detection> sorted = sorted(survey, key);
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
