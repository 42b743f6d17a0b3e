package io.beamsstream.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What each object's results and ten splits add to a whole fit, and what lookups add to the wait for an estimate. */
class ResultsBenchmark {
    private record Round(double plain, double withResults, double withSplits) {}

    private record Waits(double alone, double withLookups) {}

    @TempDir
    Path folder;

    @Test
    void ofAHundredThousandDistances() throws Exception {
        Path table = Files.writeString(
                folder.resolve("mock.csv"),
                Cli.run("simulate --count", Scope.objects(100_000)).out());
        measure("100,000 distances", Cli.words(table), 0, 1000);
    }

    @Test
    void ofDes() throws Exception {
        SharedData.with(DataSet.DES_SALT);
        measure("DES, population", Cli.words("des-salt --cosmology flat-wcdm"), 56_500, 58_100);
    }

    @Test
    void ofLookups() throws Exception {
        List<Detection> survey = Detections.simulate("--count 25000");
        try (Deployment kafka = new Deployment()) {
            RunningService service =
                    kafka.serve("--cosmology flat-lcdm --refresh-interval 3600").awaitReady();
            kafka.sendAll(survey.stream().limit(20_000));
            service.awaitMessages(20_000);
            Iterator<Detection> arrivals = survey.listIterator(20_000);
            // A service that has run for a while has compiled both paths.
            for (int i = 0; i < 5; i++) {
                secondsToEstimate(kafka, service, arrivals, true);
            }
            Rounds<Waits> rounds = new Rounds<>(
                    5,
                    () -> new Waits(
                            secondsToEstimate(kafka, service, arrivals, false),
                            secondsToEstimate(kafka, service, arrivals, true)));
            rounds.print("the wait for an estimate", each -> 1000 * each.alone, "ms");
            rounds.print("the same under 20 lookups a second", each -> each.withLookups / each.alone, "x");
        }
    }

    /** The mean over some detections that are sent one at a time. */
    private static double secondsToEstimate(
            Deployment kafka, RunningService service, Iterator<Detection> arrivals, boolean lookUp) throws Exception {
        int count = 50;
        ScheduledExecutorService reader = Executors.newSingleThreadScheduledExecutor();
        Future<?> lookups = reader.scheduleAtFixedRate(
                () -> assertThatCode(() -> assertThat(
                                        service.get("/api/objects/SIM/sim7").statusCode())
                                .isEqualTo(200))
                        .doesNotThrowAnyException(),
                lookUp ? 0 : Integer.MAX_VALUE,
                50,
                TimeUnit.MILLISECONDS);
        long began = System.nanoTime();
        for (int i = 0; i < count; i++) {
            long before = RunningService.messagesIn(service.json("/api/estimate"));
            kafka.sendAll(Stream.of(arrivals.next()));
            while (RunningService.messagesIn(service.json("/api/estimate")) == before) {
                Thread.sleep(5);
            }
        }
        double seconds = (System.nanoTime() - began) / 1e9 / count;
        assertThat(lookups).isNotDone();
        reader.shutdownNow();
        return seconds;
    }

    private void measure(String name, List<String> fit, double first, double last) throws Exception {
        double start = first == 0 ? Csv.read(Path.of(fit.get(0))).get(0).number("mjd") : 0;
        List<String> splits = IntStream.rangeClosed(1, 10)
                .mapToObj(i -> "--split=s" + i + "=mjd>" + (start + first + (last - first) * i / 11))
                .toList();
        Rounds<Round> rounds = new Rounds<>(
                3,
                () -> new Round(
                        BeamsProcess.fitSeconds(Map.of(), fit),
                        BeamsProcess.fitSeconds(Map.of(), fit, "--results", folder.resolve("results.csv")),
                        BeamsProcess.fitSeconds(Map.of(), fit, splits)));
        rounds.print(name + ": a fit", Round::plain, "s");
        rounds.print(name + ": with results", each -> each.withResults / each.plain, "x");
        rounds.print(name + ": with ten splits", each -> each.withSplits / each.plain, "x");
    }
}
