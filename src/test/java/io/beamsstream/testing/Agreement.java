package io.beamsstream.testing;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import com.fasterxml.jackson.databind.JsonNode;

/** The one rule by which two posteriors count as the same. */
public final class Agreement {
    private Agreement() {}

    public static void assertAgrees(JsonNode actual, JsonNode expected) {
        assertSoftly(softly -> {
            softly.assertThat(number(actual, "/n")).as("n").isEqualTo(number(expected, "/n"));
            softly.assertThat(expected.path("parameters")).isNotEmpty();
            expected.path("parameters").fieldNames().forEachRemaining(name -> {
                softly.assertThat(mean(actual, name))
                        .as("mean of " + name)
                        .isCloseTo(mean(expected, name), within(0.2 * sd(expected, name)));
                if (name.equals("A")) {
                    String median = "/parameters/A/median";
                    softly.assertThat(number(actual, median))
                            .as("median of A")
                            .isCloseTo(number(expected, median), withinPercentage(20));
                } else {
                    softly.assertThat(sd(actual, name))
                            .as("sd of " + name)
                            .isCloseTo(sd(expected, name), withinPercentage(15));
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
