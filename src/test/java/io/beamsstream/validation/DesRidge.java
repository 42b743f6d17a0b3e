package io.beamsstream.validation;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * DES's Hubble diagram in w0–wa. Under 1% of that posterior lies in a thin, curved tail towards low omega_m, and yet that tail holds about
 * a quarter of the variance.
 *
 * @param errorRatio of the sd of omega_m to that of an independent implementation
 * @param mostCopies how often the commonest point of the tail is among the samples
 */
record DesRidge(double errorRatio, long mostCopies) {
    private static final double TAIL = 0.15;

    static DesRidge fit(int seed, Path folder) throws IOException {
        JsonNode expected = SharedData.expected().path("des-chi2-flat-w0wa");
        Path chain = folder.resolve("chain" + seed);
        JsonNode estimate = Cli.run(
                        "fit --json --seed",
                        seed,
                        SharedData.table(expected.path("file").asText()),
                        expected.path("options").asText(),
                        "--chain",
                        chain)
                .estimate();
        Map<Double, Long> copies = Files.readAllLines(Path.of(chain + ".txt")).stream()
                .map(line -> Double.valueOf(line.split(" ", -1)[2]))
                .filter(matter -> matter < TAIL)
                .collect(Collectors.groupingBy(matter -> matter, Collectors.counting()));
        return new DesRidge(
                Json.sd(estimate, "omega_m") / Json.sd(expected, "omega_m"), Collections.max(copies.values()));
    }
}
