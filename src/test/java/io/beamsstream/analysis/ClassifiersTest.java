package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Schemas;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassifiersTest {
    private static final String MODEL = "--cosmology flat-lcdm";

    private final List<Detection> survey = Detections.simulate("--count 6000");

    @Test
    void aClassifierWhoseOddsAreTenTimesTooLowGetsAScaleOfItsOwnLiveToo() {
        List<Detection> named = IntStream.range(0, survey.size())
                .mapToObj(i -> Detections.edit(survey.get(i), json -> {
                    boolean timid = i > survey.size() / 2;
                    double p = json.path("pIa").asDouble();
                    json.put("classifier", timid ? "timid" : "fair").put("pIa", timid ? p / (p + 10 * (1 - p)) : p);
                }))
                .toList();

        JsonNode fit = Engine.of(MODEL).fit(named).estimate();

        assertThat(mean(fit, "A.timid") / mean(fit, "A"))
                .isCloseTo(
                        10,
                        within(30
                                * Math.hypot(
                                        sd(fit, "A") / mean(fit, "A"), sd(fit, "A.timid") / mean(fit, "A.timid"))));
        assertThat(mean(fit, "A.timid")).isGreaterThan(5 * mean(fit, "A"));
        assertThat(fit.path("classifiers").findValuesAsText("oddsScale")).containsExactly("A", "A.timid");
        Schemas.assertConforms("estimate", fit);
        assertAgrees(Engine.of(MODEL).stream(named, 1000).awaitNoLag().estimate(), fit);
    }

    @Test
    void objectsThatNoClassifierHasJudgedTakeTheStatedPrior(@TempDir Path folder) throws IOException {
        Path table = Detections.write(
                survey.stream()
                        .map(each -> Detections.edit(each, json -> json.remove("pIa")))
                        .toList(),
                folder.resolve("bare.jsonl"));

        JsonNode flat = Cli.run("fit --json --default-p 0.5", MODEL, table).estimate();
        JsonNode judged = Engine.of(MODEL).fit(survey).estimate();

        assertThat(flat.path("n")).hasToString(judged.path("n").toString());
        assertThat(mean(flat, "omega_m")).isCloseTo(mean(judged, "omega_m"), within(sd(flat, "omega_m")));
        Cli.run("fit --default-p 1", table).requireRefusal("default-p must be");
    }
}
