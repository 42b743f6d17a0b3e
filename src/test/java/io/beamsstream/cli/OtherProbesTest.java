package io.beamsstream.cli;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.output.EstimateText;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The figures are those of DESI DR2 (arXiv:2503.14738). */
class OtherProbesTest {
    @Test
    void withNoObjectsTheEstimateIsThatOfTheProbesAlone() {
        JsonNode bao = Engine.of(Cli.words("--cosmology flat-lcdm --bao", SharedData.bao()))
                .estimate();
        JsonNode both = Engine.of(Cli.words("--cosmology flat-w0wa --contaminant none --cmb --bao", SharedData.bao()))
                .estimate();

        assertAgrees(bao, Json.parse("""
                {"n": 0, "parameters": {"omega_m": {"mean": 0.2975, "sd": 0.0086}, "h_rd": {"mean": 101.54, "sd": 0.73}}}"""));
        Map.of("omega_m", 0.353, "hubble", 63.7, "w0", -0.43, "wa", -1.72)
                .forEach((name, published) ->
                        assertThat(pull(both, name, published)).as(name).isCloseTo(0, within(0.2)));
        assertThat(both.path("probes")).hasToString("[\"bao\",\"cmb\"]");
        assertThat(both.path("parameters").has("h_rd")).isFalse();
        assertThat(EstimateText.warnings(both)).anyMatch(warning -> warning.endsWith("the other probes alone"));
    }

    @Test
    void theProbesCountOnceHoweverTheObjectsArrive() {
        List<String> options = Cli.words("--cosmology flat-wcdm --contaminant none --cmb --bao", SharedData.bao());
        List<Detection> survey = Detections.simulate("--count 400").stream()
                .filter(each -> each.measurement().valueOf("trueIa") == 1)
                .toList();

        assertAgrees(
                Engine.of(options).stream(survey, 25).estimate(),
                Engine.of(options).fit(survey).estimate());
    }

    @Test
    void withUnion3TheyPreferEvolvingDarkEnergy() {
        JsonNode comparison = Cli.run(
                        "fit --json",
                        SharedData.arguments(SharedData.expectedSystematics().path("union3-bao-cmb")),
                        List.of(
                                "--analysis",
                                "lambda --cosmology flat-lcdm",
                                "--analysis",
                                "alone --bao none --cmb false"))
                .estimates()
                .stream()
                .map(each -> each.path("comparison"))
                .collect(Json.MAPPER::createArrayNode, ArrayNode::add, ArrayNode::addAll);

        assertThat(number(comparison, "/1/deltaChi2")).isCloseTo(13.8, within(0.7));
        assertThat(number(comparison, "/1/logBayesFactor")).isBetween(-2.0, -0.5);
        assertThat(comparison.path(2).has("logBayesFactor")).as("other data").isFalse();
    }

    @Test
    void badFilesAndSettingsAreRefusedWithTheirCause(@TempDir Path folder) throws IOException {
        Path means = Files.writeString(
                folder.resolve("a_mean.txt"), "# z value quantity\n0.5 13.6 DM_over_rs\n0.5 21.9 DH_over_rs\n");
        Path covariance = folder.resolve("a_cov.txt");
        String fit = "fit src/test/resources/awkward/base.csv --bao";

        Cli.run(fit, means).requireRefusal("a_cov.txt: no such file");
        Files.writeString(covariance, "0.03");
        Cli.run(fit, means).requireRefusal("a_cov.txt", "2 rows need 4 entries");
        Files.writeString(covariance, "0.03 0.1\n0.1 0.03");
        Cli.run(fit, means).requireRefusal("not positive definite");
        Files.writeString(covariance, "0.03 0\n0 0.2");
        Cli.run(fit, means, "--cosmology spline").requireRefusal("need a cosmology");
        Cli.run(fit, Files.copy(means, folder.resolve("b.txt"))).requireRefusal("FILE_mean.txt");
        Cli.run(fit, Files.writeString(means, "0.5 13.6 DA_over_rs"))
                .requireRefusal("line 1", "DM_over_rs, DH_over_rs, DV_over_rs");
        Cli.run(fit, Files.writeString(means, "4 13.6 DM_over_rs")).requireRefusal("at most 3");
    }
}
