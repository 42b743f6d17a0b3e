package io.beamsstream.benchmark;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.Timed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Ten years of Rubin: a million SALT fits, each with its own ten of 30 systematics. They are drawn from the population model, because
 * SNANA's simulations hold only 60,000, and as many light curves would take gigabytes.
 */
class DecadeBenchmark {
    private static final int OBJECTS = Scope.objects(1_000_000);
    private static final String SYSTEMATICS = "--systematic *";

    @TempDir
    Path folder;

    private record Backlog(Timed all, double liveMegabytes) {}

    private record Round(double plain, Timed fit, Backlog backlog) {}

    @Test
    @Timeout(value = 4, unit = TimeUnit.HOURS)
    void fitAndBacklog() throws Exception {
        Path table = ShiftedTable.write(simulate(1).lines(), 30, 10, ShiftedTable.SALT, folder.resolve("decade.csv"));
        if (Scope.includes("population")) {
            compare(
                    "population",
                    table,
                    Cli.words(
                            PopulationMock.OPTIONS,
                            SYSTEMATICS,
                            "--cosmology flat-w0wa --cmb --bao",
                            SharedData.bao(),
                            "--biascor",
                            correction()));
        }
        if (Scope.includes("distance")) {
            compare("distance", table, Cli.words(PopulationBenchmark.PLAIN, SYSTEMATICS));
        }
    }

    private static void compare(String likelihood, Path table, List<String> model) throws Exception {
        Rounds<Round> rounds = new Rounds<>(
                1,
                () -> new Round(
                        BeamsProcess.fitSeconds(Map.of(), table, PopulationBenchmark.PLAIN),
                        BeamsProcess.fit(Map.of(), table, model),
                        backlog(table, model)));
        String name = "%,d objects, %s: ".formatted(OBJECTS, likelihood);
        rounds.print(name + "plain fit", Round::plain, "s");
        rounds.print(name + "fit", round -> round.fit.seconds(), "s");
        rounds.print(name + "against the plain fit", round -> round.fit.seconds() / round.plain, "x");
        rounds.print(name + "backlog in 1.5 GiB", round -> round.backlog.all.seconds(), "s");
        rounds.print(name + "its rate against fit's", round -> round.fit.seconds() / round.backlog.all.seconds(), "x");
        rounds.print(name + "its effective samples", round -> round.backlog.all.effectiveSamples(), "");
        rounds.print(name + "its live heap", round -> round.backlog.liveMegabytes, "MiB");
        rounds.check(round -> assertAgrees(round.backlog.all.estimate(), Agreement.population(round.fit.estimate())));
    }

    /** From the start of the process, until it is done with the fewer particles of a backlog. */
    private static Backlog backlog(Path table, List<String> model) throws Exception {
        try (Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            try (BeamsProcess replay = BeamsProcess.start("replay", table, kafka.options())) {
                replay.process().waitFor();
                replay.requireSuccess();
            }
            try (RunningService service = kafka.serve(Map.of("JAVA_OPTS", "-Xmx1536m"), model);
                    EstimateFeed feed = new EstimateFeed(kafka, service.awaitRole("writer"))) {
                JsonNode estimate = feed.await(EstimateFeed.holds(OBJECTS)
                        .and(each -> number(each, "/diagnostics/particles") == SamplerSpec.DEFAULT_PARTICLES));
                return new Backlog(new Timed(service.process.seconds(), estimate), service.process.liveMegabytes());
            } finally {
                kafka.deleteEveryTopic();
            }
        }
    }

    /** From as many other objects. */
    private Path correction() throws IOException {
        Path simulation = Files.writeString(folder.resolve("simulation.csv"), simulate(2));
        return Files.writeString(
                folder.resolve("biascor.json"),
                Cli.run("biascor", simulation, PopulationMock.OPTIONS)
                        .requireSuccess()
                        .out());
    }

    private static String simulate(int seed) {
        return Cli.run("simulate --likelihood population --count", OBJECTS, "--seed", seed)
                .requireSuccess()
                .out();
    }
}
