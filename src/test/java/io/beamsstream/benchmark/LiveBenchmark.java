package io.beamsstream.benchmark;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.cli.demo.DemoDetections;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.Timed;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** How long a running service takes to have the whole posterior of DES once its last object is in Kafka, against {@code fit}. */
class LiveBenchmark {
    private static final int ROUNDS = 3;

    private record Round(Timed fit, Timed live) {}

    @Test
    void des() throws Exception {
        compare("DES at once", 0);
        compare(
                "DES at the demo's pace",
                DemoDetections.ofTable(Detections.des()).usualRate());
    }

    private static void compare(String name, double perSecond) throws Exception {
        if (!Scope.includes(name)) {
            return;
        }
        String model = SharedData.desPopulationModel() + " --cosmology flat-wcdm";
        Rounds<Round> rounds = new Rounds<>(ROUNDS, () -> {
            Timed fit = BeamsProcess.fit(Map.of(), SharedData.des(), SharedData.DES_SALT_OPTIONS, model);
            return new Round(fit, live(model, perSecond, (int) number(fit.estimate(), "/n")));
        });
        rounds.print(name + ": fit", round -> round.fit.seconds(), "s");
        rounds.print(name + ": wait after the last object", round -> round.live.seconds(), "s");
        rounds.print(name + ": against fit", round -> round.live.seconds() / round.fit.seconds(), "x");
        rounds.print(name + ": effective samples", round -> round.live.effectiveSamples(), "");
        rounds.check(round -> assertAgrees(round.live.estimate(), Agreement.population(round.fit.estimate())));
    }

    private static Timed live(String model, double perSecond, int objects) throws Exception {
        try (Deployment kafka = new Deployment();
                EstimateFeed feed = new EstimateFeed(kafka, kafka.serve(model).awaitRole("writer"))) {
            Cli.run("replay", SharedData.des(), SharedData.DES_SALT_OPTIONS, kafka.options(), "--rate", perSecond)
                    .requireSuccess();
            long sent = System.nanoTime();
            JsonNode estimate = feed.await(EstimateFeed.holds(objects));
            return Timed.since(sent, estimate);
        }
    }
}
