package io.beamsstream.stream;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ChangedSettingsIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant none --particles 256";

    @AutoClose
    private final Deployment kafka = new Deployment();

    @Test
    void eachAnalysisCutsForItselfAndItsHistoryFollowsItsDigest() throws Exception {
        List<String> mixture = List.of("--analysis", "mixture --contaminant linear");
        kafka.createTopic("detections", 1, Map.of());
        kafka.send(Detections.simulate("--count 100"));
        kafka.send(null, "{'id':'unclassified','z':0.3,'mu':41,'muErr':0.1}");
        RunningService first = kafka.serve(MODEL, mixture);
        JsonNode main = first.awaitMessages(kafka.flush());
        JsonNode other =
                first.awaitStatus("/api/estimate?analysis=mixture", 200).json("/api/estimate?analysis=mixture");

        assertThat(main.path("deadLetters")).isEmpty();
        assertThat(number(main, "/n")).isEqualTo(number(other, "/n") + 1);
        assertThat(number(other, "/cut/no probability")).isEqualTo(1);
        assertThat(List.of(main, other))
                .map(estimate -> estimate.path("settingsDigest"))
                .isEqualTo(Cli.run("check", MODEL, mixture).estimates().stream()
                        .map(checked -> checked.path("settingsDigest"))
                        .toList());

        JsonNode start = first.json("/api/history").get(0);
        first.process.stop();
        RunningService second =
                kafka.serve(MODEL, "--seed 2", List.of("--analysis", "mixture --contaminant linear --cut z<0.5"));
        await().atMost(BeamsProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> second.json("/api/estimate?analysis=mixture")
                        .path("cut")
                        .has("z<0.5"));

        assertThat(second.json("/api/history").get(0)).isEqualTo(start);
        assertThat(number(second.json("/api/history?analysis=mixture"), "/0/sequence"))
                .isGreaterThan(number(other, "/sequence"));
    }
}
