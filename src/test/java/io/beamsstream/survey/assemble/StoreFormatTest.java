package io.beamsstream.survey.assemble;

import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.Classifiers;
import io.beamsstream.survey.Observation;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The saved sample stands for what users have stored. It must never be edited to make this pass. */
class StoreFormatTest {
    @AutoClose
    private Assembly assembly;

    @BeforeEach
    void start(@TempDir Path folder) {
        assembly = new Assembly(folder);
    }

    @Test
    void format1OpensWhole() throws Exception {
        restore("stream-stores-1.tsv");

        List<JsonNode> sent = assembly.send(
                        "{'id': 'published', 'survey': 'S', 'confirmed': 'Ia'}",
                        "{'id': 'waiting', 'survey': 'S', 'mu': 41, 'muErr': 0.2}",
                        "{'id': 'waiting', 'survey': 'S', 'sourceId': 'parked', 'mjd': 60001}",
                        "{'sourceId': 'linked', 'survey': 'S', 'hostLogMass': 9.5}")
                .after(Assembly.REFIT_DELAY.multipliedBy(2));

        Map<String, JsonNode> byId = new TreeMap<>();
        sent.forEach(detection -> byId.put(detection.path("id").asText(), detection));
        assertThat(byId).containsOnlyKeys("due", "published", "waiting");
        assertThat(number(byId.get("due"), "/pIa")).isEqualTo(0.25);
        assertThat(number(byId.get("published"), "/mu")).isEqualTo(40);
        assertThat(number(byId.get("published"), "/hostLogMass")).isEqualTo(9.5);
        assertThat(number(byId.get("waiting"), "/pIa")).isEqualTo(0.75);
        assertThat(number(byId.get("waiting"), "/zHel")).isEqualTo(0.3);
        assertThat(StoredObject.decode(store("objects").get("S/waiting"))
                        .observed()
                        .epochs())
                .containsExactlyInAnyOrder(
                        new Observation.Flux(60000, "lsst_g", 5, 1, 31.4, false),
                        new Observation.Flux(60001, "lsst_r", -2, 1.5, 31.4, true));
        assertThat(Json.parse(
                        StoredObject.decode(store("objects").get("S/published")).sent()))
                .isEqualTo(byId.get("published"));
    }

    @Test
    void format2OpensWhole() throws Exception {
        restore("stream-stores-2.tsv");

        assertThat(assembly.send(
                                "{'id': 'published', 'survey': 'S', 'confirmed': 'Ia'}",
                                "{'id': 'late', 'survey': 'S', 'sourceId': 'parked', 'z': 0.3, 'mu': 41, 'muErr': 0.2, 'pIa': 1}")
                        .settle())
                .map(detection -> detection.path("id").asText() + " "
                        + detection.path("subsurvey").asText())
                .containsExactlyInAnyOrder("published deep", "late wide");
    }

    @Test
    void format3OpensWhole(@TempDir Path folder) throws Exception {
        try (SkyAssembly sky =
                new SkyAssembly(folder, SkyAssembly.spec(null, new Classifiers(List.of("second"), false)))) {
            restore(
                    "stream-stores-3.tsv",
                    name -> (sky.zones.getAllStateStores().containsKey(name) ? sky.zones : sky.assembly.driver)
                            .getKeyValueStore(name));

            JsonNode sent = sky.load("{'id': 'near', 'revision': 1, 'ra': 150, 'dec': 2.05, 'z': 0.9}")
                    .settle()
                    .detections
                    .get("sn");
            assertThat(List.of("hostId", "zHel", "classifier", "pIa", "confirmed", "subsurvey"))
                    .map(field -> sent.path(field).asText())
                    .containsExactly("near", "0.2", "second", "0.25", "Ia", "journal");

            sky.load("{'id': 'near', 'revision': 3, 'retracted': true}").settle();
            assertThat(sky.hostOf("sn")).isEqualTo("far");
            assertThat(sky.assembly.warnings).isEmpty();
        }
    }

    @Test
    void objectsOfAnEarlierFormatAreMatchedAndListedWithNoNewAlert(@TempDir Path folder) throws Exception {
        try (SkyAssembly sky = new SkyAssembly(folder, SkyAssembly.spec(null, Classifiers.ANY))) {
            restore("stream-stores-1.tsv", sky.assembly.driver::getKeyValueStore);
            Position place = StoredObject.decode(sky.assembly
                            .driver
                            .<String, byte[]>getKeyValueStore("objects")
                            .get("S/waiting"))
                    .observed()
                    .position();

            sky.load("{'id': 'host', 'ra': %s, 'dec': %s}".formatted(place.ra(), place.dec()))
                    .settle();

            assertThat(sky.hostOf("waiting")).isEqualTo("host");
        }
    }

    @Test
    void soDoesALastDetectionWithShifts() throws Exception {
        restore("stream-stores-2-shifts.tsv");

        assertThat(StoredObject.decode(store("objects").get("S/shifted"))
                        .lastSent()
                        .shifts())
                .hasToString("{shift.mw-dust.mB=-0.0078125}");
    }

    @Test
    void soDoTheQuantilesOfARedshift() throws Exception {
        restore("stream-stores-2-redshift.tsv");

        assembly.send("{'id': 'late', 'survey': 'S', 'sourceId': 'parked'}");

        assertThat(StoredObject.decode(store("objects").get("S/host"))
                        .observed()
                        .redshiftQuantiles())
                .containsExactly(0.0, 0.39, 0.44, 0.52, 1.2);
        assertThat(StoredObject.decode(store("objects").get("S/late"))
                        .observed()
                        .redshiftQuantiles())
                .containsExactly(0.0, 0.25, 0.35, 1.0);
    }

    @Test
    void soDoTheDatesOfEpochsAndBadExposures() throws Exception {
        restore("stream-stores-2-exposures.tsv");
        String later = "{'id': 'curve', 'survey': 'S', 'sourceId': 'parked', 'mjd': 60002, 'photometry': [%s]}";

        assembly.send(later.formatted(Stream.of(60000, 60001, 60002, 60004)
                .map("{'mjd': %d, 'band': 'g', 'flux': 9, 'fluxErr': 1, 'zp': 25}"::formatted)
                .collect(Collectors.joining(","))));

        assertThat(StoredObject.decode(store("objects").get("S/curve"))
                        .observed()
                        .epochs())
                .as("the older is replaced, the newer stays, and the two bad ones are left out")
                .map(Observation.Flux::flux)
                .containsExactly(9.0, 6.0);
    }

    @Test
    void datesAreDroppedOnceAnOlderReleaseHasChangedTheEpochs() throws Exception {
        restore("stream-stores-2-exposures.tsv");
        String changed = new String(store("objects").get("S/curve"), UTF_8).replace("\"flux\":5.0", "\"flux\":4.0");

        assertThat(StoredObject.decode(changed.getBytes(UTF_8))
                        .observed()
                        .photometry()
                        .statements()
                        .values())
                .hasSize(3)
                .allMatch(statement -> statement.mjd() == 0);
    }

    @Test
    void storesThatHoldATimeInNanosecondsRecover() throws Exception {
        restore("stream-stores-1-nanoseconds.tsv");

        List<JsonNode> sent = assembly.send(
                        "{'id': 'sent', 'pIa': 0.5, 'mjd': 70000}", "{'id': 'other', 'sourceId': 'parked'}")
                .after(Assembly.REFIT_DELAY.multipliedBy(2));

        assertThat(sent)
                .map(detection -> Detections.parse(detection.toString()))
                .map(detection ->
                        detection.object().id() + " " + detection.measurement().pIa())
                .containsExactlyInAnyOrder("sent 0.5", "due 0.9");
        assertThat(assembly.warnings).containsExactly("out-of-range", "out-of-range", "out-of-range");
        assertThat(assembly.read("dead")).hasSize(3);
    }

    @Test
    void aDamagedValueIsADeadLetterAndItsObjectStartsAgain() {
        List<String> values = List.of(
                "",
                "\1",
                "\1\0\0{",
                "\1\0\0null",
                "\1\0\0{}",
                "\1\0\0{\"parked\":[{}]}",
                "\1\0\0{\"dossier\":{\"epochs\":[],\"facts\":{\"z\":null}}}",
                "\2\0\0{\"dossier\":{}}");
        for (String value : values) {
            store("objects").put("/a", value.getBytes(UTF_8));
            store("sources").put("/s", value.getBytes(UTF_8));

            assertThat(assembly.send("{'id': 'a', 'sourceId': 's', 'z': 0.2}").settle())
                    .map(detection -> detection.path("retracted").asBoolean())
                    .containsExactly(true);
            assertThat(assembly.read("dead")).containsExactly(value, value);
            assertThat(assembly.send("{'id': 'a', 'mu': 40, 'muErr': 0.1, 'pIa': 1}")
                            .settle())
                    .map(detection -> number(detection, "/z"))
                    .containsExactly(0.2);
        }
    }

    @Test
    void onlyAValueThatFormat1CannotHoldIsMarked2() {
        assembly.send(
                        "{'id': 'plain', 'z': 0.2, 'mu': 40, 'muErr': 0.1, 'pIa': 1, 'badEpochs': [{'mjd': 1, 'band': 'g'}]}",
                        Assembly.photometry("plain", List.of(new Epoch(2, "g", 5, 1, 25))),
                        "{'sourceId': 'marked', 'badEpochs': [{'mjd': 1, 'band': 'g'}]}",
                        "{'id': 'named', 'subsurvey': 'deep'}",
                        "{'sourceId': 'plain', 'pIa': 1}",
                        "{'sourceId': 'named', 'subsurvey': 'deep'}")
                .settle();

        for (String name : List.of("objects", "sources")) {
            assertThat(store(name).get("/plain")).startsWith(1).asString(UTF_8).doesNotContain("text", "subsurvey");
            assertThat(store(name).get("/named")).startsWith(2);
        }
        assertThat(store("sources").get("/marked")).startsWith(2);
    }

    @Test
    void aNewerFormatIsRefusedUntouched() {
        byte[] newer = {4, 0, 0, '{', '}'};
        store("objects").put("/a", newer);

        assertThatThrownBy(() -> assembly.send("{'id': 'a', 'pIa': 1}"))
                .rootCause()
                .hasMessageContaining("format 4");
        assertThat(store("objects").get("/a")).isEqualTo(newer);
    }

    private void restore(String sample) throws IOException {
        restore(sample, this::store);
    }

    private static void restore(String sample, Function<String, KeyValueStore<String, byte[]>> stores)
            throws IOException {
        for (String line : Files.readAllLines(Path.of("src/test/resources", sample))) {
            String[] cells = line.split("\t", -1);
            ByteArrayOutputStream value = new ByteArrayOutputStream();
            value.writeBytes(HexFormat.of().parseHex(cells[2]));
            value.writeBytes(cells.length > 3 ? cells[3].getBytes(UTF_8) : new byte[0]);
            stores.apply(cells[0]).put(cells[1], value.toByteArray());
        }
    }

    private KeyValueStore<String, byte[]> store(String name) {
        return assembly.driver.getKeyValueStore(name);
    }
}
