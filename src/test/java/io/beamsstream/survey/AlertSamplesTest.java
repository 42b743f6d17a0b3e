package io.beamsstream.survey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.beamsstream.survey.avro.Projection;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real alerts, in their real framings, against what an independent reader finds in them. */
class AlertSamplesTest {
    /** Whole numbers digit for digit, and others bit for bit. The reference writes NaN as text. */
    private static final Comparator<JsonNode> SAME_VALUE = Comparator.comparing(JsonNode::asText);

    @ParameterizedTest
    @CsvSource({"boom/7912941781254298.avro, v9_0, 1", "pittgoogle/lsst.v11_0.avro, v11_0, 0"})
    void rubinUnderItsSchemaId(String file, String version, int objects) throws Exception {
        JsonNode reference = reference(List.of(SharedData.alerts(file) + "::" + SharedData.alerts("lsst/" + version)))
                .get(0);
        AlertDecoder decoder = new AlertDecoder("rubin", SharedData.alerts("lsst"), null);

        List<Observation> seen =
                decode(decoder, null, Files.readAllBytes(SharedData.alerts(file)), reference.path("records"));

        assertThat(seen).hasSize(objects).allSatisfy(one -> assertRubin(one, reference.at("/records/0")));
    }

    @Test
    void finkRubinWithItsSchemaInTheKey() throws Exception {
        JsonNode reference =
                reference(List.of(SharedData.alerts("fink/part-2-918301.avro"))).get(0);
        AlertDecoder decoder = new AlertDecoder("fink-rubin", null, null);
        List<Observation> all = new ArrayList<>();

        for (int i = 0; i < reference.path("records").size(); i++) {
            JsonNode alert = reference.path("records").get(i);
            for (Observation seen : decodeBare(decoder, reference, i)) {
                assertRubin(seen, alert);
                assertThat(alert.at("/clf/earlySNIa_score").asDouble()).isEqualTo(-1);
                assertThat(seen.pIa()).isNull();
                double photoZ = alert.at("/xm/legacydr8_zphot").asDouble();
                assertThat(seen.z()).isEqualTo(photoZ > 0 ? photoZ : null);
                assertThat(seen.zKind()).isEqualTo(photoZ > 0 ? "photometric" : null);
                all.add(seen);
            }
        }

        assertThat(all).anyMatch(seen -> !seen.badEpochs().isEmpty());
        // Two of the seven are asteroids.
        assertThat(all).hasSize(5).allMatch(seen -> Long.parseLong(seen.id()) > 1L << 53);
        assertThat(decoder.decode(null, Files.readAllBytes(SharedData.alerts("fink/part-2-918301.avro"))))
                .isEqualTo(all);
    }

    @Test
    void finkZtfWithItsSchemaInTheKey() throws Exception {
        JsonNode reference = reference(List.of(SharedData.alerts("fink/avro_multi_alerts.avro")))
                .get(0);
        AlertDecoder decoder = new AlertDecoder("fink-ztf", null, null);

        assertThat(reference.path("records")).hasSize(11);
        for (int i = 0; i < 11; i++) {
            Observation seen = decodeBare(decoder, reference, i).get(0);
            assertZtf(seen, reference.path("records").get(i));
            assertThat(seen.pIa()).isNull();
        }
    }

    @Test
    void ztfInContainers() throws Exception {
        List<Path> files;
        try (Stream<Path> tree = Files.walk(SharedData.alerts("ztf"))) {
            files = tree.filter(Files::isRegularFile).toList();
        }
        List<JsonNode> references = reference(files);
        AlertDecoder decoder = new AlertDecoder("ztf", null, null);

        assertThat(files).hasSize(13);
        for (int i = 0; i < files.size(); i++) {
            JsonNode records = references.get(i).path("records");
            assertZtf(
                    decode(decoder, null, Files.readAllBytes(files.get(i)), records)
                            .get(0),
                    records.get(0));
        }
    }

    @Test
    void elasticcBareUnderWhicheverSchemaFits() throws Exception {
        Path container = SharedData.alerts("elasticc/11290844.avro");
        Path gzipped = SharedData.alerts("elasticc/alert_mjd60563.1120_obj104044681_src208089362038.avro.gz");
        List<JsonNode> references = reference(List.of(container, gzipped + "::" + container));
        AlertDecoder decoder = new AlertDecoder("elasticc", SharedData.alerts("elasticc"), null);

        assertElasticc(
                decode(
                                decoder,
                                null,
                                Files.readAllBytes(gzipped),
                                references.get(1).path("records"))
                        .get(0),
                references.get(1).at("/records/0"));
        for (int i = 0; i < 3; i++) {
            assertElasticc(
                    decodeBare(decoder, references.get(0), i).get(0),
                    references.get(0).path("records").get(i));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "_lite", "_object"})
    void lasairAsJson(String form) throws Exception {
        byte[] message = Files.readAllBytes(SharedData.alerts("lasair/313637921267122191" + form + ".json"));
        JsonNode alert = JsonMapper.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .readTree(message);
        AlertDecoder decoder = new AlertDecoder("lasair", null, null);

        Observation seen = decoder.decode(null, message).get(0);

        assertThat(decoder.alerts(null, message, Projection.EVERYTHING).get(0).equals(SAME_VALUE, alert))
                .isTrue();
        assertThat(seen.id()).isEqualTo(form.equals("_lite") ? null : "313637921267122191");
        assertThat(seen.pIa()).isNull();
        assertThat(seen.mwebv()).isEqualTo(form.equals("_lite") ? null : 0.86 * 0.007206862);
        assertThat(seen.photometry())
                .extracting(Observation.Flux::flux)
                .containsExactlyInAnyOrderElementsOf(alert.findValues("psfFlux").stream()
                        .map(JsonNode::asDouble)
                        .toList());
    }

    private static List<JsonNode> reference(List<?> files) {
        return Needs.python("avro", "src/test/resources/read-avro.py", files)
                .lines()
                .map(Json::parse)
                .toList();
    }

    private static List<Observation> decodeBare(AlertDecoder decoder, JsonNode reference, int index) throws Exception {
        return decode(
                decoder,
                reference.path("schema").asText().getBytes(UTF_8),
                Base64.getDecoder().decode(reference.path("bare").get(index).asText()),
                Json.MAPPER.createArrayNode().add(reference.path("records").get(index)));
    }

    /** Also holds every field of the message, wanted or not, to the reference. */
    private static List<Observation> decode(AlertDecoder decoder, byte[] key, byte[] value, JsonNode records)
            throws Exception {
        JsonNode whole = Json.MAPPER.createArrayNode().addAll(decoder.alerts(key, value, Projection.EVERYTHING));
        assertSame(whole, records, "");
        List<Observation> observations = decoder.decode(key, value);
        for (Observation seen : observations) {
            Schemas.assertConforms("observation", Json.parse(seen.toJson()));
            assertThat(Observation.read(seen.toJson())).isEqualTo(seen);
        }
        return observations;
    }

    private static void assertSame(JsonNode actual, JsonNode expected, String path) {
        assertThat(actual.size()).as(path).isEqualTo(expected.size());
        if (expected.isValueNode()) {
            assertThat(actual.asText()).as(path).isEqualTo(expected.asText());
        }
        expected.properties()
                .forEach(field ->
                        assertSame(actual.path(field.getKey()), field.getValue(), path + "/" + field.getKey()));
        for (int i = 0; expected.isArray() && i < expected.size(); i++) {
            assertSame(actual.get(i), expected.get(i), path + "/" + i);
        }
    }

    private static void assertRubin(Observation seen, JsonNode alert) {
        assertThat(seen.id()).isEqualTo(alert.at("/diaSource/diaObjectId").asText());
        assertThat(seen.ra()).isEqualTo(alert.at("/diaSource/ra").asDouble());
        assertThat(seen.dec()).isEqualTo(alert.at("/diaSource/dec").asDouble());
        assertThat(seen.photometry()).containsExactlyElementsOf(fluxes(alert, "midpointMjdTai", "band", "psfFlux"));
    }

    private static void assertElasticc(Observation seen, JsonNode alert) {
        assertThat(seen.id()).isEqualTo(alert.at("/diaObject/diaObjectId").asText());
        assertThat(seen.sourceId()).isEqualTo(alert.at("/diaSource/diaSourceId").asText());
        assertThat(seen.mwebv()).isEqualTo(alert.at("/diaObject/mwebv").asDouble());
        assertThat(alert.at("/diaObject/hostgal_zspec").asDouble()).isNegative();
        assertThat(seen.z()).isEqualTo(alert.at("/diaObject/hostgal_zphot").asDouble());
        assertThat(seen.photometry()).containsExactlyElementsOf(fluxes(alert, "midPointTai", "filterName", "psFlux"));
    }

    private static List<Observation.Flux> fluxes(JsonNode alert, String mjd, String band, String flux) {
        List<Observation.Flux> epochs = new ArrayList<>();
        Set<Double> flagged = new HashSet<>();
        for (String list : List.of("diaSource", "prvDiaSources", "prvDiaForcedSources")) {
            for (JsonNode source : alert.path(list).isObject() ? List.of(alert.path(list)) : alert.path(list)) {
                if (source.properties().stream()
                        .anyMatch(field -> field.getKey().matches("pixelFlags.*|psfFlux_flag")
                                && field.getValue().asBoolean())) {
                    flagged.add(source.path(mjd).asDouble());
                }
                if (source.path(flux).isNumber() && source.path(flux + "Err").asDouble() > 0) {
                    epochs.add(new Observation.Flux(
                            source.path(mjd).asDouble(),
                            "lsst_" + source.path(band).asText().replace('Y', 'y'),
                            source.path(flux).asDouble(),
                            source.path(flux + "Err").asDouble(),
                            31.4,
                            list.contains("Forced")));
                }
            }
        }
        epochs.removeIf(epoch -> flagged.contains(epoch.mjd()));
        return epochs;
    }

    private static void assertZtf(Observation seen, JsonNode alert) {
        List<JsonNode> measured = Stream.concat(
                        Stream.of(alert.path("candidate")),
                        alert.path("prv_candidates").valueStream())
                .filter(candidate -> candidate.path("magpsf").isNumber())
                .toList();
        assertThat(seen.id()).isEqualTo(alert.path("objectId").asText());
        assertThat(seen.photometry()).isNotEmpty().zipSatisfy(measured, (epoch, candidate) -> {
            assertThat(epoch.mjd()).isEqualTo(candidate.path("jd").asDouble() - 2_400_000.5);
            assertThat(epoch.band())
                    .isEqualTo("ztf_" + " gri".charAt(candidate.path("fid").asInt()));
            assertThat(epoch.flux() > 0)
                    .isEqualTo(candidate.path("isdiffpos").asText().matches("[t1]"));
            assertThat(epoch.zp() - 2.5 * Math.log10(Math.abs(epoch.flux())))
                    .isCloseTo(candidate.path("magpsf").asDouble(), within(1e-9));
            assertThat(1.0857 * epoch.fluxErr() / Math.abs(epoch.flux()))
                    .isCloseTo(candidate.path("sigmapsf").asDouble(), withinPercentage(0.01));
        });
    }
}
