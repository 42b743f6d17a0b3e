package io.beamsstream.validation;

import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.Report;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The Gaussian simulation of Kunz et al. 2012, and the analyses that the paper makes of it. */
final class PaperMock {
    /** Of the BEAMS contour to the spectroscopic one. The paper's one mock gives 0.16, and an independent fit of ours 0.13. */
    static final double LEAST_AREA_RATIO = 0.11;

    static final double GREATEST_AREA_RATIO = 0.18;

    /** Confirmed objects count blindly, as in the paper, so that A is 1. */
    static final String BEAMS = "--blind-confirmed";

    static final Map<String, Double> TRUTH = truth();

    /** Over the dozens of comparisons made, chance alone passes this once in some hundreds of runs. */
    static final double TOLERATED_PULL = 4;

    private PaperMock() {}

    /** BEAMS, then the spectroscopic, cut and clipped samples. */
    static List<Report> samples(int seed, int particles) {
        List<String> options = Cli.words(
                BEAMS,
                List.of(
                        "--analysis", "spectro --sample spectro --blind-confirmed=false",
                        "--analysis", "cut --sample cut --blind-confirmed=false",
                        "--analysis", "clipped --sample cut --blind-confirmed=false --clip 5"));
        return Engine.of(options, Engine.sampler(particles, seed))
                .fit(Detections.simulate("--seed " + seed))
                .reports();
    }

    /** Each contaminant form's entry, by name. */
    static Map<String, JsonNode> forms(int seed, int particles) {
        Map<String, JsonNode> forms = new LinkedHashMap<>();
        Engine.of(BEAMS + " --compare-contaminants", Engine.sampler(particles, seed))
                .fit(Detections.simulate("--seed " + seed))
                .contaminants()
                .path("forms")
                .forEach(form -> forms.put(form.path("contaminant").asText(), form));
        return forms;
    }

    static JsonNode fit(String mockOptions, int particles) {
        return Engine.of(BEAMS, Engine.sampler(particles, 1))
                .fit(Detections.simulate(mockOptions))
                .estimate();
    }

    static void assertRecovers(JsonNode estimate, Map<String, Double> truth) {
        truth.forEach((name, value) ->
                assertThat(Math.abs(pull(estimate, name, value))).as(name).isLessThan(TOLERATED_PULL));
    }

    static void assertRejectsLinear(Map<String, JsonNode> forms) {
        double quadratic = number(forms.get("quadratic"), "/deltaChi2");
        assertThat(quadratic).isLessThan(-100);
        assertThat(number(forms.get("linear"), "/probability")).isLessThan(1e-15);
        for (String richer : List.of("cubic", "pade")) {
            assertThat(number(forms.get(richer), "/deltaChi2") - quadratic)
                    .as(richer + " holds the quadratic, with one parameter more")
                    .isBetween(-TOLERATED_PULL * TOLERATED_PULL, 0.1);
        }
    }

    private static Map<String, Double> truth() {
        Map<String, Double> truth = new LinkedHashMap<>();
        truth.put("omega_m", 0.3);
        truth.put("omega_lambda", 0.7);
        truth.put("h0", 70.0);
        truth.put("sigma_ia", 0.16);
        truth.put("A", 1.0);
        truth.put("sigma_non_ia", 0.57);
        truth.put("a0", 1.5);
        truth.put("a1", 1.0);
        truth.put("a2", -3.0);
        return truth;
    }
}
