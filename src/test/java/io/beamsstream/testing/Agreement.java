package io.beamsstream.testing;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** The one rule by which two posteriors count as the same. Where some parameters are listed as strict, the rest have more room. */
public final class Agreement {
    private Agreement() {}

    /** A population estimate, as the one to agree with. */
    public static JsonNode population(JsonNode estimate) {
        ObjectNode expected = estimate.deepCopy();
        List.of("omega_m", "omega_lambda", "w0", "wa", "h0", "alpha", "beta", "beta_dust", "tau", "gamma")
                .forEach(expected.putArray("strict")::add);
        return expected;
    }

    public static void assertAgrees(JsonNode actual, JsonNode expected) {
        assertSoftly(softly -> {
            softly.assertThat(number(actual, "/n")).as("n").isEqualTo(number(expected, "/n"));
            softly.assertThat(expected.path("parameters")).isNotEmpty();
            expected.path("parameters").fieldNames().forEachRemaining(name -> {
                boolean strict = !expected.has("strict")
                        || expected.path("strict")
                                .valueStream()
                                .anyMatch(each -> each.asText().equals(name));
                softly.assertThat(mean(actual, name))
                        .as("mean of " + name)
                        .isCloseTo(mean(expected, name), within((strict ? 0.2 : 0.35) * sd(expected, name)));
                if (strict && name.equals("A")) {
                    String median = "/parameters/A/median";
                    softly.assertThat(number(actual, median))
                            .as("median of A")
                            .isCloseTo(number(expected, median), withinPercentage(20));
                } else {
                    softly.assertThat(sd(actual, name))
                            .as("sd of " + name)
                            .isCloseTo(sd(expected, name), withinPercentage(strict ? 15 : 25));
                }
            });
            if (expected.has("logEvidence")) {
                softly.assertThat(number(actual, "/logEvidence"))
                        .as("log evidence")
                        .isCloseTo(number(expected, "/logEvidence"), within(0.75));
            }
        });
    }
}
