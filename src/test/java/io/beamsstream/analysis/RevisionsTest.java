package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However the catalogue came to be, the posterior is the one that a fresh fit of it gives. */
class RevisionsTest {
    private static final String MODEL = "--cosmology flat-lcdm";
    private static final List<Detection> SURVEY = Detections.simulate("--count 2000");

    private final Engine engine = Engine.of(MODEL);

    @Test
    void repeatsChangeNothing() {
        JsonNode before = engine.fit(SURVEY).estimate();

        JsonNode after = engine.stream(SURVEY, 300).estimate();

        assertThat(after.path("parameters")).isEqualTo(before.path("parameters"));
        assertThat(after.path("diagnostics")).isEqualTo(before.path("diagnostics"));
    }

    @Test
    void aShuffledStreamOfRevisionsAndRetractions() {
        List<Detection> stream =
                new ArrayList<>(Detections.simulate("--count 1500 --revisions 2 --retracted-share 0.1"));
        Collections.shuffle(stream, new Random(1));
        for (int from = 0; from < stream.size(); from += 100) {
            engine.stream(stream.subList(from, Math.min(stream.size(), from + 100)), 100)
                    .reports();
        }

        Engine fresh = assertMatchesAFreshFit();
        assertThat(number(engine.contaminants(), "/unconfirmed"))
                .isEqualTo(number(fresh.contaminants(), "/unconfirmed"));
        assertThat(number(engine.contaminants(), "/expectedNonIa"))
                .isCloseTo(number(fresh.contaminants(), "/expectedNonIa"), within(3.0));
    }

    @ParameterizedTest
    @ValueSource(ints = {50, 5000})
    void aNewClassifierRescoresEveryObject(int batchSize) {
        engine.fit(SURVEY);
        engine.stream(
                SURVEY.stream()
                        .map(object -> Detections.edit(
                                object,
                                json -> json.put("pIa", Math.pow(json.get("pIa").asDouble(), 4))))
                        .toList(),
                batchSize);

        assertMatchesAFreshFit();
        assertThat(engine.rebuilds).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 5000})
    void retractingHalfTheCatalogueWidensThePosterior(int batchSize) {
        double before = sd(engine.fit(SURVEY).estimate(), "omega_m");
        engine.stream(
                retractions(SURVEY.stream()
                        .filter(object -> object.measurement().z() > 0.3)
                        .toList()),
                batchSize);

        assertMatchesAFreshFit();
        assertThat(sd(engine.estimate(), "omega_m")).isGreaterThan(1.5 * before);
    }

    @Test
    void retractingTheFewObjectsThatCarryAParameter() {
        List<Detection> anchors = Detections.simulate(
                        "--count 12 --z-mean 1.5 --mu-err 0.01 --sigma-ia 0.01 --confirmed-share 1 --p-power 1000")
                .stream()
                .map(object -> Detections.edit(object, json -> json.put("survey", "deep")))
                .toList();
        engine.fit(Detections.simulate("--count 600 --z-mean 0.1 --z-sd 0.03")).fit(anchors);
        engine.stream(retractions(anchors), 1);

        assertMatchesAFreshFit();
    }

    @Test
    void retractingWildOutliersUndoesTheirDamage() {
        // As far off as an Ia can be without being set aside.
        List<Detection> outliers = IntStream.range(0, 10)
                .mapToObj(i -> Detections.parse("{'id':'far" + i + "','z':0.3,'mu':44.2,'muErr':0.1,'pIa':1}"))
                .toList();
        engine.fit(SURVEY).stream(outliers, 10).stream(retractions(outliers), 10);

        assertMatchesAFreshFit();
        assertThat(engine.estimate().at("/diagnostics/lastRebuild").asText())
                .contains("removed objects moved the posterior too far");
    }

    @Test
    void retractingEverythingReturnsToThePrior() {
        engine.fit(SURVEY.subList(0, 300)).stream(retractions(SURVEY.subList(0, 300)), 40);

        assertThat(number(engine.estimate(), "/n")).isZero();
        assertThat(number(engine.estimate(), "/logEvidence")).isCloseTo(0, within(1e-9));
        assertThat(sd(engine.estimate(), "omega_m")).isCloseTo(1 / Math.sqrt(12), within(0.02));
    }

    @Test
    void aRevisionThatFailsACutRemovesTheObjectUntilOnePasses() {
        engine.fit(SURVEY.subList(0, 200));
        engine.stream(List.of(Detections.edit(SURVEY.get(0), json -> json.put("z", 0.005))), 1);
        assertThat(number(engine.estimate(), "/n")).isEqualTo(199);
        assertThat(number(engine.estimate(), "/cut/redshift")).isEqualTo(1);

        engine.stream(SURVEY.subList(0, 1), 1);
        assertThat(number(engine.estimate(), "/n")).isEqualTo(200);
        assertThat(engine.estimate().path("cut")).isEmpty();
    }

    private Engine assertMatchesAFreshFit() {
        List<Detection> current = IntStream.range(0, engine.catalog.size())
                .mapToObj(engine.catalog::at)
                .toList();
        Engine fresh = Engine.of(MODEL, Engine.sampler(4096, 2)).fit(current);
        assertAgrees(engine.estimate(), fresh.estimate());
        return fresh;
    }

    private static List<Detection> retractions(List<Detection> objects) {
        return objects.stream()
                .map(object -> Detection.retraction(object.object()))
                .toList();
    }
}
