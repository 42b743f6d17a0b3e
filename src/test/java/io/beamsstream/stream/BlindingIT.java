package io.beamsstream.stream;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One deployment, as a key is added, lost, changed and given up. Its distances are exact, so a true value is easy to spot. */
class BlindingIT {
    private static final String KEY = "correct-horse-battery";
    private static final Blinding BLINDING = new Blinding(KEY);
    private static final double TRUE_OMEGA_M = 0.3;

    /** Ten times the posterior's width, and less than either key moves it. */
    private static final double APART = 0.008;

    private static final int OBJECTS = 200;
    private static final DistanceCurve TRUTH = Cosmology.FIDUCIAL.distances();
    private static final List<String> MODEL = Cli.words(
            "--cosmology flat-lcdm --contaminant none --total-errors --particles 256",
            List.of("--analysis", "spline --cosmology spline --spline-redshifts 0.02,0.5,1"));

    @Test
    void noKeyOrTrueValueGetsOutAndNoHistoryIsMixed(@TempDir Path folder) throws Exception {
        try (Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            RunningService open = kafka.serve(MODEL);
            send(kafka, 1, OBJECTS);
            assertThat(mean(open.awaitMessages(OBJECTS), "omega_m")).isCloseTo(TRUE_OMEGA_M, within(APART));

            RunningService blind =
                    kafka.serve(Map.of("BEAMS_BLINDING_KEY", KEY), MODEL).awaitRole("standby");
            assertThat(blind.get("/api/estimate").statusCode())
                    .as("it holds only unblinded results")
                    .isEqualTo(503);
            assertThat(blind.get("/q/metrics").body()).doesNotContain("beams_parameter_mean");
            open.process.stop();
            blind.awaitRole("writer");
            send(kafka, OBJECTS + 1, OBJECTS + 20);
            JsonNode estimate = blind.awaitMessages(OBJECTS + 20);
            assertRoutesAreBlind(blind);
            blind.process.stop();
            assertThat(blind.process.log())
                    .contains("Blinding the results")
                    .doesNotContain(KEY, BLINDING.id(), "omega_m");
            assertTopicsAreBlind(kafka);

            int records = kafka.read("state").size();
            RunningService lost = kafka.serve(MODEL);
            assertThat(lost.process.awaitExit()).isNotZero();
            assertThat(lost.process.log()).contains("this replica has no key", "beams.unblind=true");
            assertThat(kafka.read("state")).hasSize(records);

            RunningService changed = kafka.serve(
                            MODEL, "--blinding-key-file", Files.writeString(folder.resolve("key"), "another\n"))
                    .awaitRole("writer");
            assertThat(Math.abs(mean(startsAfresh(changed), "omega_m") - mean(estimate, "omega_m")))
                    .isGreaterThan(APART);
            changed.process.stop();

            JsonNode unblinded = startsAfresh(
                    kafka.serve(Map.of("BEAMS_UNBLIND", "true"), MODEL).awaitRole("writer"));
            assertThat(unblinded.has("blinded")).isFalse();
            assertThat(mean(unblinded, "omega_m")).isCloseTo(TRUE_OMEGA_M, within(APART));
        }
    }

    private static JsonNode startsAfresh(RunningService service) throws Exception {
        JsonNode estimate = service.awaitEstimate(first -> true);
        assertThat(service.json("/api/history").findValues("sequence")).containsExactly(estimate.path("sequence"));
        assertThat(estimate.at("/diagnostics/lastRebuild").asText()).contains("[blinding-key]");
        return estimate;
    }

    private static void assertRoutesAreBlind(RunningService service) throws Exception {
        for (String route : service.json("/q/openapi?format=json")
                .path("paths")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList()) {
            String path = route.replace("{survey}/{id}", "-/100").replace("{extension}", "txt") + "?x=omega_m&y=h0";
            String body = route.endsWith("events")
                    ? service.firstEvent()
                    : route.endsWith("zip")
                            ? service.unzip(path).toString()
                            : service.awaitStatus(path, 200).get(path).body();
            assertThat(body).as(route).doesNotContain(KEY, BLINDING.id(), "\"error\":\"");
        }
        assertThat(service.get("/q/metrics").body() + service.get("/q/health").body())
                .doesNotContain(KEY);

        Schemas.assertConforms("estimate", service.json("/api/estimate"));
        Schemas.assertConforms("contaminants", service.json("/api/contaminants"));
        assertBlind(mean(service.json("/api/estimate"), "omega_m"));
        assertBlind(mean(Json.parse(service.firstEvent()).at("/analyses/0/estimate"), "omega_m"));
        assertBlind(service.metric("beams_parameter_mean{analysis=\"main\",blinded=\"true\",parameter=\"omega_m\""));
        assertBlind(number(service.json("/api/samples?x=omega_m&y=h0"), "/main/0/0"));
        assertBlind(Double.parseDouble(service.get("/api/chain.txt")
                .body()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .findFirst()
                .orElseThrow()
                .split(" ", -1)[2]));
        assertThat(service.json("/api/history"))
                .isNotEmpty()
                .allSatisfy(point -> assertBlind(number(point, "/parameters/omega_m/1")));

        JsonNode plot = service.json("/api/hubble");
        assertThat(plot.path("objects")).isNotEmpty().noneMatch(object -> object.has("mu"));
        assertThat(plot.path("curves"))
                .isNotEmpty()
                .allSatisfy(point -> assertThat(number(point, "/ia/1"))
                        .as("the curve is relative to itself")
                        .isZero());
        String[] last = service.unzip("/api/hubble-diagram.zip")
                .get("hubble-diagram.txt")
                .lines()
                .toList()
                .get(3)
                .split(" ", -1);
        assertOffset(Double.parseDouble(last[1]), Double.parseDouble(last[4]), 0.005);
    }

    private static void assertTopicsAreBlind(Deployment kafka) {
        for (String topic : List.of("estimates", "contaminants", "memberships", "dead-letters", "state")) {
            assertThat(kafka.read(topic))
                    .filteredOn(record -> record.value() != null)
                    .noneMatch(record -> (new String(record.value(), UTF_8) + record.headers()).contains(KEY));
        }
        for (String topic : List.of("estimates", "contaminants")) {
            assertThat(kafka.readJson(topic).stream().map(message -> message.has("blinded")))
                    .isSorted()
                    .contains(true, false);
            assertThat(kafka.readJson(topic).toString()).doesNotContain(BLINDING.id());
        }
        Map<String, JsonNode> state = kafka.readLatest("state");
        assertBlind(mean(state.get("report/main").path("estimate"), "omega_m"));
        assertThat(state.get("history/main").path("points"))
                .allSatisfy(point -> assertBlind(number(point, "/parameters/omega_m/1")));
        assertBlind(ByteBuffer.wrap(
                        Base64.getDecoder().decode(state.get("particles/main/0").asText()))
                .getDouble());
        assertThat(number(state.get("object//100"), "/mu"))
                .as("the catalogue is untouched")
                .isEqualTo(TRUTH.modulus(0.5, 0.5));
    }

    private static void assertBlind(double omegaM) {
        assertThat(Math.abs(omegaM - TRUE_OMEGA_M)).isBetween(APART, 0.2);
    }

    private static void assertOffset(double z, double mu, double tolerance) {
        assertThat(TRUTH.modulus(z, z) - mu).isCloseTo(BLINDING.offset(DistanceCurve.abscissa(z)), within(tolerance));
    }

    private static void send(Deployment kafka, int first, int last) {
        for (int i = first; i <= last; i++) {
            double z = Math.max(0.02, i / (double) OBJECTS);
            kafka.send(null, "{'id':'%d','z':%s,'mu':%s,'muErr':0.002}".formatted(i, z, TRUTH.modulus(z, z)));
        }
    }
}
