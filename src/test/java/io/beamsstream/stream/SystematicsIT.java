package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Shifts and other probes in the service. */
class SystematicsIT {
    @Test
    void desWithJoinedShiftsAgreesThroughKafkaBesideAnAnalysisWithBao() throws Exception {
        JsonNode expected = SharedData.expectedSystematics().path("des-shifts");
        List<String> arguments = SharedData.arguments(expected);
        int firstOfModel = arguments.indexOf("--systematic");
        try (Deployment kafka = new Deployment()) {
            RunningService service = kafka.serve(
                            arguments.subList(firstOfModel, arguments.size()),
                            List.of("--analysis", "bao --contaminant none --systematic none --bao " + SharedData.bao()))
                    .awaitRole("writer");
            JsonNode alone = service.json("/api/estimate?analysis=bao");
            assertThat(mean(alone, "omega_m")).as("DESI's own").isCloseTo(0.2975, within(0.002));
            Schemas.assertConforms("estimate", alone);

            BeamsProcess.start("replay", arguments.subList(0, firstOfModel), kafka.options())
                    .requireSuccess();
            JsonNode estimate = service.awaitMessages(1820);

            assertAgrees(estimate, expected);
            Schemas.assertConforms("estimate", estimate);
            assertThat(estimate.at("/errorBudget/omega_m/bySystematic").fieldNames())
                    .toIterable()
                    .containsExactly("colour", "grey", "lowz");
            assertThat(service.get("/api/hubble-diagram.zip").body()).contains("--cosmology spline");

            kafka.send(
                    null,
                    IntStream.range(0, 126)
                            .mapToObj(i -> "'s" + i + "':{'mu':1}")
                            .collect(Collectors.joining(
                                    ",", "{'id':'many','z':0.3,'mu':41,'muErr':1,'pIa':1,'shifts':{", "}}")));
            assertThat(service.awaitMessages(1821).path("deadLetters")).hasToString("{\"catalogue-full\":1}");

            String full = "{'id':'full','revision':%d,'z':0.3,'mu':41,'muErr':1,'pIa':1,'shifts':{%s}}";
            kafka.send(
                    null,
                    full.formatted(
                            1,
                            IntStream.range(0, 125)
                                    .mapToObj(i -> "'s" + i + "':{'mu':1}")
                                    .collect(Collectors.joining(","))));
            kafka.send(null, full.formatted(2, "'another':{'mu':1}"));
            assertThat(service.awaitMessages(1823).path("deadLetters"))
                    .as("a revision frees the names that it drops")
                    .hasToString("{\"catalogue-full\":1}");
        }
    }
}
