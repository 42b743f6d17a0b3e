package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the code of docs/python.md, with the Python that {@code BEAMS_PYTHON} names. */
class PythonIT {
    private static final String PYTHON = System.getenv().getOrDefault("BEAMS_PYTHON", "python3");

    @Test
    void thePagesCodeReadsResultsSendsDetectionsAndFollowsEstimates(@TempDir Path folder) throws Exception {
        Needs.require(
                Needs.succeeds(PYTHON, "-c", "import pandas, getdist, requests, confluent_kafka"),
                "a Python with pandas, getdist, requests and confluent-kafka, as BEAMS_PYTHON");
        try (Deployment kafka = new Deployment("python")) {
            RunningService service = kafka.serve("--cosmology flat-lcdm").awaitReady();
            Files.writeString(
                    folder.resolve("page.py"),
                    blocks("python")
                            .replace("127.0.0.1:9092", kafka.servers)
                            .replace("http://127.0.0.1:8080", service.url())
                            .replace("\"beams.", "\"python."));

            String printed = Needs.output(
                    "sh -ec",
                    List.of(
                            "export PATH=\"$1:$PATH\" BEAMS_PARTICLES=512 MPLBACKEND=agg; cd \"$2\"\n" + blocks("sh")
                                    + "\"$3\" page.py",
                            "sh",
                            BeamsProcess.home(),
                            folder,
                            PYTHON));

            JsonNode estimate = Json.parse(
                    Files.readAllLines(folder.resolve("estimates.jsonl")).get(0));
            double mean = Json.mean(estimate, "omega_m");
            double sd = Json.sd(estimate, "omega_m");
            assertThat(after("fit:", printed)).isEqualTo(mean);
            assertThat(after("chain:", printed)).isCloseTo(mean, within(0.01 * sd));
            // The page sends no confirmations, so the service knows a little less.
            assertThat(after("stream:", printed)).isCloseTo(mean, within(sd));
            assertThat(after("objects:", printed)).isEqualTo(estimate.path("n").asDouble());
            assertThat(folder.resolve("corner.pdf")).isNotEmptyFile();
        }
    }

    private static String blocks(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/python.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }

    private static double after(String label, String printed) {
        return Double.parseDouble(printed.replaceFirst("(?s).*" + label + " (\\S+).*", "$1"));
    }
}
