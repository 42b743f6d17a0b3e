package io.beamsstream.analysis;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeCasesTest {
    private static final String FLAT = "--cosmology flat-lcdm";

    @Test
    void noObjectsGiveThePrior() {
        JsonNode estimate = sound(Engine.of(FLAT).fit(List.of()));

        assertThat(number(estimate, "/n")).isZero();
        assertThat(number(estimate, "/logEvidence")).isCloseTo(0, within(1e-12));
        assertThat(mean(estimate, "omega_m")).isCloseTo(0.5, within(0.03));
        assertThat(sd(estimate, "h0")).isCloseTo(80 / Math.sqrt(12), within(1.0));
        assertThat(estimate.at("/health/atPriorEdge")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void oneOrTwoNearbyIaFixOnlyTheZeroPoint(int count) {
        List<Detection> objects = List.of(
                Detections.parse("{'id':1,'z':0.05,'mu':36.73,'muErr':0.1,'pIa':1}"),
                Detections.parse("{'id':2,'z':0.04,'mu':36.23,'muErr':0.1,'confirmed':'Ia'}"));
        JsonNode estimate = sound(Engine.of("").stream(objects.subList(0, count), 1));

        assertThat(number(estimate, "/n")).isEqualTo(count);
        assertThat(mean(estimate, "h0")).isCloseTo(70, within(2.0));
        assertThat(sd(estimate, "h0")).isBetween(2.0, 9.0);
        assertThat(sd(estimate, "omega_m")).isGreaterThan(0.24);
    }

    @Test
    void probabilitiesOfExactlyZeroAndOneRecoverTheTruth() {
        List<Detection> typed = Detections.simulate("--count 1500").stream()
                .map(detection -> Detections.edit(detection, json -> json.set("pIa", json.get("trueIa"))))
                .toList();
        JsonNode estimate = sound(Engine.of(FLAT).fit(typed));

        assertThat(pull(estimate, "omega_m", 0.3)).isBetween(-4.0, 4.0);
        assertThat(pull(estimate, "a0", 1.5)).isBetween(-4.0, 4.0);
        assertThat(number(estimate, "/parameters/A/interval95/1"))
                .as("nothing constrains A")
                .isGreaterThan(300);
    }

    @ParameterizedTest
    @CsvSource({"71, 0.5", "11, 0.99", "71, 0", "71, 1"})
    void anObjectThirtyMagnitudesOffDoesNotCollapseTheParticles(double mu, double p) {
        Engine engine = Engine.of(FLAT).fit(Detections.simulate("--count 1000"));
        engine.stream(
                List.of(Detections.parse("{'id':'far','z':0.3,'mu':%s,'muErr':0.1,'pIa':%s}".formatted(mu, p))), 1);
        JsonNode estimate = sound(engine);

        assertThat(number(estimate, "/diagnostics/ess")).isGreaterThanOrEqualTo(1024);
        assertThat(sd(estimate, "omega_m")).isGreaterThan(0.005);
        if (p < 1) {
            assertThat(pull(estimate, "omega_m", 0.3))
                    .as("it is taken for a contaminant")
                    .isBetween(-4.0, 4.0);
        }
    }

    @Test
    void objectsThatClaimNoErrorOrAHugeOneStayFinite() {
        List<Detection> objects = List.of(
                Detections.parse("{'id':1,'z':0.1,'mu':38.3,'muErr':0,'pIa':1}"),
                Detections.parse("{'id':2,'z':0.1,'mu':39.3,'muErr':0,'pIa':1}"),
                Detections.parse("{'id':3,'z':3,'mu':100,'muErr':1e6,'pIa':1e-300}"));

        assertThat(number(sound(Engine.of("--total-errors").stream(objects, 1)), "/n"))
                .isEqualTo(3);
    }

    /** Through text, where a NaN would become a string and so break the schema. */
    private static JsonNode sound(Engine engine) {
        Schemas.assertConforms("contaminants", Json.parse(engine.contaminants().toString()));
        JsonNode estimate = Json.parse(engine.estimate().toString());
        Schemas.assertConforms("estimate", estimate);
        return estimate;
    }
}
