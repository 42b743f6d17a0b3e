package io.beamsstream.survey.assemble;

import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.Classifiers;
import io.beamsstream.survey.galaxy.GalaxyMessage;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.CrowdedSky;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.Schemas;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinByPositionTest {
    private static final String OBJECT =
            "{'id': 'sn', 'survey': 'A', 'ra': 150, 'dec': 2, 'mu': 40, 'muErr': 0.2, 'pIa': 0.9, 'mjd': 60000}";

    @TempDir
    Path folder;

    @AutoClose
    private SkyAssembly sky;

    @BeforeEach
    void start() {
        sky = new SkyAssembly(folder, SkyAssembly.spec(new SimulatedDust(), Classifiers.ANY));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void anyOrderOfRevisionsAndWithdrawalsEndsInTheHostsOfBruteForce(int seed) {
        Random random = new Random(seed);
        CrowdedSky last = CrowdedSky.draw(random, 20);
        List<Galaxy> earlier = CrowdedSky.draw(random, 24).galaxies();
        List<Runnable> events = new ArrayList<>();
        for (int i = 0; i < earlier.size(); i++) {
            Galaxy first = earlier.get(i);
            Galaxy second = i < last.galaxies().size() ? last.galaxies().get(i) : null;
            events.add(() -> sky.load(new String(new GalaxyMessage(first.id(), 1, first).toJson(), UTF_8)));
            events.add(() -> sky.load(new String(new GalaxyMessage(first.id(), 2, second).toJson(), UTF_8)));
        }
        for (int i = 0; i < last.objects().size(); i++) {
            String place = "{'id': '%d', 'ra': %s, 'dec': %s, 'mjd': %d, 'mu': 40, 'muErr': 0.2, 'pIa': 1}";
            Position here = last.objects().get(i);
            Position before = here.moved(random.nextDouble(20), 0);
            List.of(
                            place.formatted(i, before.ra(), before.dec(), 60000),
                            place.formatted(i, here.ra(), here.dec(), 60001))
                    .forEach(observation -> events.add(() -> sky.send(observation)));
        }
        events.addAll(Collections.nCopies(30, sky::step));
        Collections.shuffle(events, random);

        events.forEach(Runnable::run);
        sky.settle();

        for (int i = 0; i < last.objects().size(); i++) {
            Optional<Galaxy> host = last.hostOf(last.objects().get(i));
            assertThat(sky.hostOf("" + i)).isEqualTo(host.map(Galaxy::id).orElse(""));
            assertThat(Optional.ofNullable(sky.detections.get("" + i)).map(sent -> number(sent, "/zHel")))
                    .isEqualTo(host.map(Galaxy::redshift).map(Galaxy.Redshift::z));
        }
        assertThat(sky.detections)
                .hasSizeGreaterThan(10)
                .doesNotContainKeys(sky.waiting.keySet().toArray(String[]::new));
        assertThat(sky.assembly.warnings).isEmpty();
    }

    @Test
    void aLaterRedshiftRevisesANearerGalaxyTakesOverAndAWithdrawnOneIsUndone() {
        sky.send(OBJECT)
                .load(
                        "{'id': 'first', 'ra': 150, 'dec': 2.0005}",
                        "{'id': 'further', 'ra': 150, 'dec': 1.9993, 'z': 0.9}")
                .settle();
        assertThat(sky.waiting.get("sn").path("lacks")).hasToString("[\"redshift\"]");
        Schemas.assertConforms("waiting", sky.waiting.get("sn"));

        sky.load("{'id': 'first', 'ra': 150, 'dec': 2.0005, 'z': 0.2, 'logMass': 10.5}")
                .settle();
        JsonNode first = sky.detections.get("sn");
        assertThat(number(first, "/z")).isEqualTo(CmbFrame.fromHeliocentric(0.2, 150, 2));
        assertThat(number(first, "/hostLogMass")).isEqualTo(10.5);
        assertThat(number(first, "/nextHostDistance")).isEqualTo(2.52);
        assertThat(sky.waiting).isEmpty();

        sky.load("{'id': 'nearer', 'ra': 150, 'dec': 2.0001, 'z': 0.3}").settle();
        assertThat(number(sky.detections.get("sn"), "/zHel")).isEqualTo(0.3);
        assertThat(sky.detections.get("sn").has("hostLogMass")).isFalse();

        sky.pipe("galaxies", "nearer", null);
        assertThat(sky.settle()
                        .detections
                        .get("sn")
                        .<ObjectNode>deepCopy()
                        .without("revision")
                        .toString())
                .isEqualTo(first.<ObjectNode>deepCopy().without("revision").toString());

        sky.load("{'id': 'first', 'retracted': true}", "{'id': 'further', 'retracted': true}")
                .settle();
        assertThat(sky.detections).isEmpty();
        assertThat(sky.hostOf("sn")).isEmpty();
    }

    @Test
    void galaxiesOutlastTheObjectsThatExpire() {
        sky.load("{'id': 'host', 'ra': 150, 'dec': 2, 'z': 0.2}")
                .send("{'id': 'faint', 'ra': 150, 'dec': 2}")
                .settle();
        assertThat(sky.waiting).containsKey("faint");

        sky.zones.advanceWallClockTime(Duration.ofDays(4000));
        sky.assembly.after(Duration.ofDays(4000));

        assertThat(sky.settle().waiting).isEmpty();
        assertThat(sky.zones.getKeyValueStore("zones").approximateNumEntries()).isEqualTo(1);
        assertThat(sky.send(OBJECT).settle().hostOf("sn")).isEqualTo("host");
    }

    @Test
    void anUnusableGalaxyIsADeadLetter() {
        sky.load(
                "{'id': 'bad', 'ra': 150, 'dec': 95}",
                "not json",
                "{'ra': 1, 'dec': 1}",
                "{'id': 'g', 'ra': 1, 'dec': 1, 'z': 'far'}");

        assertThat(SkyAssembly.read(sky.zones, "dead")).hasSize(4);
        assertThat(sky.assembly.warnings).containsExactly("out-of-range", "malformed", "missing-field", "wrong-type");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowWithNoIdFindsItsObjectBeforeOrAfterItComes(boolean before) {
        String row = "{'ra': 150.0001, 'dec': 1.9999, 'z': 0.25, 'zErr': 0.005, 'confirmed': 'non-Ia'}";

        sky.send(before ? row : OBJECT)
                .settle()
                .send(before ? OBJECT : row, "{'ra': 150.001, 'dec': 2, 'z': 0.5, 'zErr': 0.0001}")
                .settle();

        assertThat(number(sky.detections.get("sn"), "/z")).isEqualTo(0.25);
        assertThat(number(sky.detections.get("sn"), "/ra")).isEqualTo(150);
        assertThat(sky.detections.get("sn").path("confirmed").asText()).isEqualTo("non-Ia");
    }

    @Test
    void oneSupernovaThatTwoSurveysSawCountsOnce() {
        String seen =
                "{'id': '%s', 'survey': '%1$s', 'ra': 0, 'dec': %s, 'z': 0.2, 'mu': 40, 'muErr': %s, 'pIa': 1, 'mjd': %d}";

        sky.send(seen.formatted("rough", -0.0001, 0.2, 60000), seen.formatted("later", 0, 0.3, 60100))
                .settle();
        sky.send(seen.formatted("fine", 0.0001, 0.1, 60015), seen.formatted("apart", 0.0005, 0.3, 60000))
                .settle();

        assertThat(sky.detections).containsOnlyKeys("fine", "later", "apart");
        assertThat(sky.waiting.get("rough").path("reason").asText()).endsWith("the same supernova as fine/fine");

        sky.assembly.after(Assembly.EXPIRY.multipliedBy(3));
        sky.send(seen.formatted("fine", 0.0001, 0.4, 60016)).settle();
        assertThat(sky.detections).containsOnlyKeys("rough", "later", "apart");
    }

    @Test
    void dustIsFromTheMapAndAFailedFitSaysWhy() {
        RealCurves.Curve curve = AnyModel.nearbyCurves().get(0);
        String facts = "{'id': '%s', 'ra': 150, 'dec': 2, 'pIa': 1, 'z': "
                + curve.object().number("z") + "}";
        List<Epoch> flat = curve.epochs().stream()
                .map(epoch -> new Epoch(epoch.mjd(), epoch.band(), epoch.fluxErr(), epoch.fluxErr(), epoch.zp()))
                .toList();

        sky.send(
                        facts.formatted("good"),
                        Assembly.photometry("good", curve.epochs()),
                        facts.formatted("flat"),
                        Assembly.photometry("flat", flat))
                .settle();

        assertThat(number(sky.detections.get("good"), "/MWEBV"))
                .isEqualTo(new SimulatedDust().at(new Position(150, 2)));
        assertThat(sky.detections.get("good").path("dustMap").asText()).isEqualTo("dust.fits");
        assertThat(sky.waiting.get("flat").path("reason").asText()).isNotEmpty();
        Schemas.assertConforms("waiting", sky.waiting.get("flat"));
    }

    @Test
    void thePreferredClassifierWinsAndAnObjectMayHaveNone() {
        sky.close();
        sky = new SkyAssembly(folder, SkyAssembly.spec(null, new Classifiers(List.of("best", "good"), true)));
        List<String> verdicts = new ArrayList<>();

        for (String more : List.of(
                "'z': 0.2, 'mu': 40, 'muErr': 0.1",
                "'pIa': 0.1, 'classifier': 'other', 'mjd': 9",
                "'pIa': 0.2, 'classifier': 'best', 'mjd': 2",
                "'pIa': 0.3, 'classifier': 'good', 'mjd': 10",
                "'pIa': 0.4, 'classifier': 'best', 'mjd': 3")) {
            JsonNode sent =
                    sky.send("{'id': 'sn', " + more + "}").settle().detections.get("sn");
            verdicts.add(
                    sent.path("classifier").asText() + " " + sent.path("pIa").asText());
        }

        assertThat(verdicts).containsExactly(" ", "other 0.1", "best 0.2", "best 0.2", "best 0.4");
    }
}
