package io.beamsstream.benchmark;

import io.beamsstream.cli.Cli;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What each object's results, and ten splits, add to a whole fit. */
class ResultsBenchmark {
    private record Round(double plain, double withResults, double withSplits) {}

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
