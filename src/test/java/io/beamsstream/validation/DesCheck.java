package io.beamsstream.validation;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.SharedData.DES_MODEL_OPTIONS;
import static io.beamsstream.testing.SharedData.DES_TABLE_OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.hipparchus.stat.correlation.PearsonsCorrelation;

/** The Dark Energy Survey by both samplers, and our non-Ia probabilities beside the collaboration's. */
final class DesCheck {
    final JsonNode particles;
    final JsonNode chain;
    final double[] ours;
    final double[] theirs;

    DesCheck(Path folder) throws IOException {
        Path memberships = folder.resolve("memberships.csv");
        particles = Cli.run(
                        "fit --json --memberships", memberships, SharedData.des(), DES_TABLE_OPTIONS, DES_MODEL_OPTIONS)
                .estimate();
        chain = Cli.run("fit --json --sampler metropolis", SharedData.des(), DES_TABLE_OPTIONS, DES_MODEL_OPTIONS)
                .estimate();
        ours = Files.readAllLines(memberships).stream()
                .skip(1)
                .mapToDouble(line -> 1 - Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                .toArray();
        theirs = Detections.des().stream()
                .mapToDouble(detection -> detection.measurement().valueOf("PROBCC_BEAMS"))
                .toArray();
    }

    double correlation() {
        return new PearsonsCorrelation().correlation(ours, theirs);
    }

    void assertHolds() {
        assertThat(correlation()).isGreaterThan(0.99);
        assertThat(Arrays.stream(ours).sum()).isCloseTo(101, within(2.0));
        assertThat(chain.at("/diagnostics/converged").asBoolean()).isTrue();
        assertAgrees(particles, chain);
    }
}
