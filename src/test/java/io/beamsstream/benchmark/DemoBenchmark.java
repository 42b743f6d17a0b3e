package io.beamsstream.benchmark;

import static io.beamsstream.testing.Json.number;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How soon the demo has something to show, and how steadily it goes on while its survey arrives. */
class DemoBenchmark {
    /** In seconds. */
    private record Round(double firstEstimate, double longestGap) {}

    @ParameterizedTest
    @CsvSource({"demo, 1500", "demo des --cosmology flat-wcdm, 1820", "demo --alerts, 1000"})
    void estimates(String command, int objects) throws Exception {
        SharedData.with(DataSet.DES);
        Rounds<Round> rounds = new Rounds<>(3, () -> watch(command, objects));
        rounds.print(command + ": first estimate", Round::firstEstimate, "s");
        rounds.print(command + ": longest gap", Round::longestGap, "s");
    }

    private static Round watch(String command, int objects) throws Exception {
        try (RunningService demo = new RunningService(Map.of(), command)) {
            JsonNode estimate = demo.awaitEstimate(each -> number(each, "/n") > 0);
            double first = demo.process.seconds();
            double last = first;
            double longest = 0;
            while (number(estimate, "/n") < objects) {
                double sequence = number(estimate, "/sequence");
                estimate = demo.awaitEstimate(each -> number(each, "/sequence") > sequence);
                longest = Math.max(longest, demo.process.seconds() - last);
                last = demo.process.seconds();
            }
            demo.process.stop();
            return new Round(first, longest);
        }
    }
}
