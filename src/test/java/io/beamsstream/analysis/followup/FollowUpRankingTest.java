package io.beamsstream.analysis.followup;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.sky.HostMatch;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FollowUpRankingTest {
    private static final String MODEL = "--cosmology flat-lcdm";

    private final List<Detection> survey = Detections.simulate("--count 150");

    /** The mean of the two answers' variances, by their probabilities, is what a refit would be expected to give. */
    @Test
    void theGainOfATypeIsThatOfRefitsWithEitherAnswer() {
        // Its distance leaves either type about as likely, so its gain stands well above the noise of the draws.
        String open = "{'id': 'open', 'z': 1.4, 'mu': 45.3, 'muErr': 0.02, 'pIa': 0.08%s}";
        Engine engine = Engine.of(MODEL, Engine.sampler(8192, 1)).fit(with(open.formatted("")));
        double pIa = number(engine.reports().get(0).membership(Detections.parse(open.formatted(""))), "/posteriorPIa");
        double[] means = Stream.of("Ia", "non-Ia")
                .mapToDouble(type -> mean(
                        Engine.of(MODEL, Engine.sampler(8192, 1))
                                .fit(with(open.formatted(", 'confirmed': '" + type + "'")))
                                .estimate(),
                        "omega_m"))
                .toArray();
        double removed = pIa * (1 - pIa) * Math.pow((means[0] - means[1]) / sd(engine.estimate(), "omega_m"), 2);

        JsonNode list = rank(engine, Double.NEGATIVE_INFINITY);

        assertThat(list.at("/unconfirmed/0/id").asText()).isEqualTo("open");
        assertThat(number(list, "/unconfirmed/0/errorReduction"))
                .isCloseTo(1 - Math.sqrt(1 - removed), withinPercentage(40));
        Schemas.assertConforms("follow-up", list);
    }

    @Test
    void hostsAreListedAtTheirOwnPositionsAndFadedSupernovaeCanBeLeftOut() {
        Engine engine = new Engine(
                        Cli.analyses(MODEL), Engine.sampler(1024, 1), new Catalog(HostMatch.FIELDS), Map.of())
                .fit(
                        with(
                                "{'id': 'rough', 'z': 0.05, 'zErr': 0.015, 'mu': 36.7, 'muErr': 0.1, 'pIa': 0.99, 'ra': 1, 'dec': 2, 'hostRa': 1.001, 'hostDec': 2.001}"));
        String waits =
                "{\"id\": \"%s\", \"survey\": \"\", \"hostId\": \"g\", \"hostRa\": 5, \"hostDec\": 6, \"peakMag\": 24.5, \"pIa\": %s}";

        JsonNode list = rank(
                engine,
                1e5,
                waits.formatted("unlikely", 0.01),
                waits.formatted("likely", 0.9),
                waits.formatted("ruled-out", 0),
                "{\"id\": \"hostless\", \"survey\": \"\", \"peakMag\": 24.5, \"pIa\": 1}");

        assertThat(list.path("hosts"))
                .map(host -> host.path("id").asText() + " " + host.path("ra"))
                .containsExactlyInAnyOrder("rough 1.001", "likely 5.0", "unlikely 5.0")
                .endsWith("unlikely 5.0");
        assertThat(list.path("unconfirmed").findValuesAsText("id")).isSubsetOf("rough");
    }

    private List<Detection> with(String detection) {
        return Stream.concat(survey.stream(), Stream.of(Detections.parse(detection)))
                .toList();
    }

    private static JsonNode rank(Engine engine, double since, String... waiting) {
        return engine.reports()
                .get(0)
                .followUp(
                        "omega_m",
                        new FollowUpRanking.Candidates(
                                engine.catalog::stream, Stream.of(waiting).map(Json::parse), since));
    }
}
