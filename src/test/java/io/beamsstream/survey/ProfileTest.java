package io.beamsstream.survey;

import static io.beamsstream.testing.AvroMessages.bare;
import static io.beamsstream.testing.AvroMessages.container;
import static io.beamsstream.testing.AvroMessages.rubinSchema;
import static io.beamsstream.testing.AvroMessages.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.survey.avro.Projection;
import io.beamsstream.testing.AvroMessages;
import io.beamsstream.testing.RubinAlerts;
import io.beamsstream.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The profiles for which there is a real schema but no real message, and profiles that users write. */
class ProfileTest {
    private static final List<Map<String, Number>> CLASSES =
            List.of(Map.of("classId", 2224, "probability", 0.25), Map.of("classId", 2222, "probability", 0.75));

    @TempDir
    Path folder;

    @Test
    void anElasticcClassificationNamesOnlyItsSource() throws Exception {
        Schema schema = schema(SharedData.alerts("elasticc/elasticc.v0_9_1.brokerClassification.avsc"));
        AlertDecoder decoder = new AlertDecoder("elasticc", SharedData.alerts("elasticc"), null);

        assertThat(json(
                        decoder,
                        null,
                        bare(schema, Map.of("diaSourceId", 9007199254740993L, "classifications", CLASSES))))
                .isEqualTo("{'survey':'ELAsTiCC','sourceId':'9007199254740993','pIa':0.75}");
        assertThat(decoder.decode(null, bare(schema, Map.of("diaSourceId", 1)))
                        .get(0)
                        .pIa())
                .isNull();
    }

    @Test
    void aFastdbMessageIsAlertAndClassificationInOne() throws Exception {
        Schema schema = rubinSchema(SharedData.alerts("fastdb/fastdb.v10_0_0.BrokerMessage.avsc"));
        Map<String, Object> source = Map.of(
                "diaSourceId",
                7,
                "diaObjectId",
                5,
                "midpointMjdTai",
                61000,
                "band",
                "y",
                "psfFlux",
                -9,
                "psfFluxErr",
                4);

        Observation seen = new AlertDecoder("elasticc", SharedData.alerts("fastdb"), null)
                .decode(null, bare(schema, Map.of("diaSource", source, "classifications", CLASSES)))
                .get(0);

        assertThat(seen.id()).isEqualTo("5");
        assertThat(seen.pIa()).isEqualTo(0.75);
        assertThat(seen.photometry()).containsExactly(new Observation.Flux(61000, "lsst_y", -9, 4, 31.4, false));
    }

    @Test
    void alerceThoughItsSchemaHasTwoMapsInAUnion() throws Exception {
        AlertDecoder decoder = new AlertDecoder("alerce", SharedData.alerts("alerce"), null);
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(message, null);
        out.writeString("ZTF1");
        out.writeIndex(1);
        writeMapOfOne(out, "SNIa", () -> {
            out.writeIndex(0);
            out.writeFloat(0.5f);
        });
        out.writeString("SNIa");
        writeMapOfOne(out, "children", () -> {
            out.writeIndex(1);
            writeMapOfOne(out, "Transient", () -> writeMapOfOne(out, "SNIa", () -> out.writeFloat(0.75f)));
        });

        assertThat(json(decoder, null, message.toByteArray()))
                .isEqualTo("{'id':'ZTF1','survey':'ZTF','pIa':0.5,'classifier':'alerce'}");
        assertThat(decoder.alerts(null, message.toByteArray(), Projection.EVERYTHING)
                        .get(0)
                        .at("/lc_classification/hierarchical/children/Transient/SNIa")
                        .asDouble())
                .isEqualTo(0.75);
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "snappy", "zstandard"})
    void aContainerInAnyCodec(String codec) throws Exception {
        Schema schema = SchemaBuilder.record("alert")
                .fields()
                .requiredString("objectId")
                .endRecord();

        assertThat(new AlertDecoder("ztf", null, null)
                        .decode(null, container(schema, codec, Map.of("objectId", "a"), Map.of("objectId", "b"))))
                .map(Observation::id)
                .containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource({"0, 0,", "0.5, 0,", "0, 0.5,", "0.5, 0.75, 0.375"})
    void finksZtfScoreCountsOnlyForASupernova(double ia, double supernova, Double expected) throws Exception {
        Schema schema = schema(SharedData.alerts("fink/distribution_schema_fink_ztf_2.7_3.10.1.avsc"));
        byte[] alert = bare(schema, Map.of("objectId", "ZTF1", "snn_snia_vs_nonia", ia, "snn_sn_vs_all", supernova));

        assertThat(new AlertDecoder("fink-ztf", null, null)
                        .decode(schema.toString().getBytes(UTF_8), alert)
                        .get(0)
                        .pIa())
                .isEqualTo(expected);
    }

    @Test
    void anAmpelReport() throws Exception {
        String report = """
                {'object': {'id': 313637921267122191}, 'host': [{'redshift': 0.2, 'redshift_error': 0.01}],
                 'photometry': [{'time': 2461000.5, 'flux': 9, 'fluxerr': 2, 'band': 'lsstr', 'zp': 25}],
                 'classification': [{'models': [{'probabilities': {'P(SNII)': 0.1, 'P(SNIa)': 0.9}}]}]}""";

        assertThat(json(new AlertDecoder("ampel", null, null), report))
                .isEqualTo("{'id':'313637921267122191','survey':'LSST','z':0.2,'zErr':0.01,'zKind':'photometric',"
                        + "'zFrame':'heliocentric','pIa':0.9,'classifier':'ampel',"
                        + "'photometry':[{'mjd':61000.0,'band':'lsst_r','flux':9.0,'fluxErr':2.0,'zp':25.0}]}");
    }

    @ParameterizedTest
    @CsvSource({"1, 0.0003", "2, 0.003", "3, 0.01", "4, 0.02", "5, 0.04", "6, 0.1", "7, 0.3", "8,"})
    void ampelsRedshiftGroupGivesItsError(int group, Double error) throws Exception {
        String report =
                "{'object': {'id': 1}, 'host': [{'redshift': 0.2, 'redshift_error': null, 'info': 'AMPELz_group%d'}]}";

        assertThat(observe("ampel", report.formatted(group)).zErr()).isEqualTo(error);
    }

    @ParameterizedTest
    @CsvSource({"SN Ia, Ia", "SN Ia-91bg-like, non-Ia", "SN II, non-Ia", "Unknown,", "'',"})
    void bothOfFinksStreamsGiveTheSpectroscopicType(String type, String confirmed) throws Exception {
        assertThat(observe("fink-ztf", "{'objectId': 'a', 'tns': '%s'}".formatted(type))
                        .confirmed())
                .isEqualTo(confirmed);
        assertThat(observe("fink-rubin", "{'diaSource': {'diaObjectId': 1}, 'xm': {'tns_type': '%s'}}".formatted(type))
                        .confirmed())
                .isEqualTo(confirmed);
    }

    @Test
    void eachOfRubinsFlagsMarksTheExposureAndItsForcedPhotometry() throws Exception {
        Schema schema = new RubinAlerts().schema;
        AlertDecoder decoder = new AlertDecoder("rubin", SharedData.alerts("lsst"), null);
        List<String> flags = schema.getField("diaSource").schema().getFields().stream()
                .map(Schema.Field::name)
                .filter(name -> name.matches("pixelFlags.*|psfFlux_flag|timeWithdrawnMjdTai"))
                .toList();
        Map<String, Object> good =
                Map.of("diaObjectId", 5, "midpointMjdTai", 61000, "band", "g", "psfFlux", 9, "psfFluxErr", 1);

        assertThat(flags).hasSize(22);
        for (String flag : flags) {
            Map<String, Object> source = new HashMap<>(good);
            source.put(flag, flag.startsWith("time") ? 61001 : true);
            byte[] alert = bare(schema, Map.of("diaSource", source, "prvDiaForcedSources", List.of(good)));
            byte[] reprocessed = bare(schema, Map.of("diaSource", good, "prvDiaSources", List.of(source)));

            assertThat(json(decoder, null, AvroMessages.confluent(RubinAlerts.SCHEMA_ID, alert)))
                    .as(flag)
                    .contains("'badEpochs':[{'mjd':61000.0,'band':'lsst_g'}]")
                    .doesNotContain("photometry");
            assertThat(json(decoder, null, AvroMessages.confluent(RubinAlerts.SCHEMA_ID, reprocessed)))
                    .contains("photometry")
                    .doesNotContain("badEpochs");
        }
    }

    @Test
    void anAlertWithMoreEpochsThanCanBeKeptIsThinned() throws Exception {
        Schema schema = new RubinAlerts().schema;
        List<Map<String, Object>> history = IntStream.range(0, 6000)
                .mapToObj(i -> Map.<String, Object>of(
                        "diaObjectId",
                        5,
                        "midpointMjdTai",
                        61000.1 + Math.floor(i / 60.0) + i % 60 * 5e-4,
                        "band",
                        "g",
                        "psfFlux",
                        i,
                        "psfFluxErr",
                        1))
                .toList();
        byte[] alert = bare(
                schema, Map.of("diaSource", history.get(0), "prvDiaSources", history, "prvDiaForcedSources", history));

        Observation seen = new AlertDecoder("rubin", SharedData.alerts("lsst"), null)
                .decode(null, AvroMessages.confluent(RubinAlerts.SCHEMA_ID, alert))
                .get(0);

        assertThat(seen.photometry())
                .hasSize(Exposures.MAX)
                .allMatch(epoch -> epoch.forced() && epoch.flux() % 60 < 40);
        assertThat(Observation.read(seen.toJson())).isEqualTo(seen);
    }

    @ParameterizedTest
    @CsvSource({
        "0, -9, 26, 1",
        "57, 80, 26, 1",
        "56, 80, 26, 0",
        "'56,57', 80, 26, 0",
        "0, -99999, 26, 0",
        "0, 80, -99999, 0"
    })
    void ztfsForcedPhotometryCountsIfItSucceeded(String status, double flux, double zp, int epochs) throws Exception {
        String alert = """
                {'objectId': 'a', 'fp_hists': [{'jd': 2461000.5, 'fid': 2, 'procstatus': '%s', 'forcediffimflux': %s,
                 'forcediffimfluxunc': 20, 'magzpsci': %s}]}""";

        assertThat(observe("fink-ztf", alert.formatted(status, flux, zp)).photometry())
                .hasSize(epochs)
                .allMatch(new Observation.Flux(61000, "ztf_r", flux, 20, zp, true)::equals);
    }

    @Test
    void ampelsDefaultZeroPointIsNotBelieved() throws Exception {
        String report =
                "{'object': {'id': 1}, 'photometry': [{'time': 2461000.5, 'flux': 9, 'fluxerr': 2, 'band': 'lsstr', 'zp': 27.5}]}";
        Path mended = Files.writeString(folder.resolve("mended.yaml"), "{extends: ampel, refuse: [], zp: 31.4}");

        assertThatThrownBy(() -> observe("ampel", report)).hasMessageContaining("the zero point is 27.5");
        assertThat(observe(mended.toString(), report).photometry().get(0).zp()).isEqualTo(31.4);
    }

    @ParameterizedTest
    @CsvSource({"120, 0.8", "99, 0.8", "50,"})
    void finksEarlyScoreCountsUntilTheLightCurveFadesAndATnsRedshiftHasAnError(int flux, Double expected)
            throws Exception {
        Observation seen = observe("fink-rubin", """
                {'diaSource': {'diaObjectId': 1, 'diaSourceId': 2, 'midpointMjdTai': 61005, 'band': 'g', 'psfFlux': %d, 'psfFluxErr': 2},
                 'diaObject': {'diaObjectId': 1}, 'clf': {'earlySNIa_score': 0.8}, 'xm': {'tns_redshift': 0.1},
                 'prvDiaSources': [{'midpointMjdTai': 61000, 'band': 'g', 'psfFlux': 100, 'psfFluxErr': 2}]}""".formatted(flux));

        assertThat(seen.pIa()).isEqualTo(expected);
        assertThat(seen.zErr()).isEqualTo(0.005);
    }

    /** Each flux is what Babamul sends for a magnitude of 18.9. */
    @ParameterizedTest
    @CsvSource({"babamul-ztf, ZTF, ztf_g, 1e11, 0", "babamul-rubin, LSST, lsst_g, 1e5, 37"})
    void babamul(String profile, String survey, String band, String flux, int secondsBehindSurvey) throws Exception {
        String alert = """
                {'objectId': 'a', 'properties': {'rock': false},
                 'candidate': {'jd': 2461002.5, 'ra': 1, 'dec': 2, 'band': 'g', 'psfFlux': F, 'psfFluxErr': 1},
                 'prv_candidates': [{'jd': 2461001.5, 'band': 'g', 'psfFlux': F, 'psfFluxErr': 1}],
                 'fp_hists': [{'jd': 2461000.5, 'band': 'g', 'psfFlux': F, 'psfFluxErr': 1},
                              {'jd': 2460999.5, 'band': 'g', 'psfFlux': null, 'psfFluxErr': 1}]}""".replace(" F,", flux + ",");

        Observation seen = observe(profile, alert);

        assertThat(seen.objectKey()).isEqualTo(survey + "/a");
        assertThat(seen.photometry())
                .map(epoch -> Math.round(86_400 * (epoch.mjd() - 61000)) - secondsBehindSurvey + " " + epoch.band()
                        + " " + epoch.forced())
                .containsExactly("172800 " + band + " false", "86400 " + band + " false", "0 " + band + " true");
        assertThat(seen.photometry())
                .allSatisfy(epoch ->
                        assertThat(epoch.zp() - 2.5 * Math.log10(epoch.flux())).isCloseTo(18.9, within(1e-9)));
        assertThat(new AlertDecoder(profile, null, null).decode(null, bytes(alert.replace("false", "true"))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x                                      | true             | true
            x                                      | false            | false
            x                                      | 'False'          | false
            x                                      | 0                | false
            x                                      | 61000.5          | true
            x                                      | NaN              | false
            [y, x]                                 | 1                | true
            {path: x, is: [a, b]}                  | 'b'              | true
            {path: x, is: 3}                       | 3.0              | true
            {path: x, is: false}                   | false            | true
            {path: x, is: 9007199254740993}        | 9007199254740992 | false
            {path: x, isNot: a}                    | 'b'              | true
            {path: x, isNot: a}                    | null             | false
            {path: x, below: 0.5}                  | 0.5              | false
            {path: x, above: 1, below: 3}          | 2                | true
            {path: x, above: 1, below: 3}          | 4                | false
            {path: x, scale: 0.01, below: 0.5}     | '40'             | true
            """)
    void aConditionSkipsAnAlertOrAnEpoch(String condition, String value, boolean holds) throws Exception {
        byte[] alert = bytes("{'name': 'a', 't': 1, 'x': " + value + "}");
        String profile = "survey: S\nframing: json\nid: name\n";
        String epochs = "photometry: {mjd: t, band: name, flux: t, fluxErr: t, zp: 25, skip: %s}";

        assertThat(own(profile + "skip: " + condition).decode(null, alert)).hasSize(holds ? 0 : 1);
        assertThat(own(profile + epochs.formatted(condition))
                        .decode(null, alert)
                        .get(0)
                        .photometry())
                .hasSize(holds ? 0 : 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-9", "-99.0", "-888", "-999", "'-9999'", "'nan'", "'None'", "null", "NaN", "''", "-1"})
    void noWayOfSayingMissingBecomesAValue(String missing) throws Exception {
        AlertDecoder decoder = own("survey: S\nframing: json\nid: name\npIa: {path: score, missing: -1, scale: 0.01}");

        assertThat(json(decoder, "{'name': 'a', 'score': " + missing + "}")).isEqualTo("{'id':'a','survey':'S'}");
        assertThat(json(decoder, "{'name': 'a', 'score': '50'}")).isEqualTo("{'id':'a','survey':'S','pIa':0.5}");
        assertThat(json(decoder, "{'name': 'a', 'score': 0}")).isEqualTo("{'id':'a','survey':'S','pIa':0.0}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {value: wide}                   | wide
            field                           | 3
            {path: field, map: {3.0: deep}} | deep
            [absent, {value: wide}]         | wide
            """)
    void aSubsurveyIsAConstantOrAPath(String setting, String name) throws Exception {
        assertThat(json(
                        own("survey: S\nframing: json\nid: name\nsubsurvey: " + setting),
                        "{'name': 'a', 'field': 3.0}"))
                .isEqualTo("{'id':'a','survey':'S','subsurvey':'" + name + "'}");
    }

    @Test
    void aProfileChangesOnlyWhatItNamesOfTheOneItExtends() throws Exception {
        String alert =
                "{'diaSource': {'diaObjectId': 5, 'midPointTai': 60000, 'filterName': 'g', 'psFlux': 8, 'psFluxErr': 1}}";

        assertThat(json(own("extends: elasticc\nzp: 27.5"), alert))
                .contains("'band':'lsst_g','flux':8.0,'fluxErr':1.0,'zp':27.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {extends: rubin, pia: x}                          | 'pia'
            {extends: rubin, framing: xml}                    | framing must be one of
            {extends: nothing}                                | extends must be one of
            {survey: S, framing: json}                        | an id or a sourceId
            {extends: rubin, pIa: 'a[b'}                      | is not a path
            {extends: rubin, pIa: {path: a, scale: big}}      | scale must be a number
            {extends: rubin, photometry: {mjd: t, band: b}}   | either flux
            {extends: rubin, redshift: {z: z, frame: cmb}}    | kind must be one of
            {extends: rubin, zp: 1, zp: 2}                    | not valid YAML
            {extends: rubin, skip: 3}                         | a condition is a path
            {extends: rubin, skip: {path: a, under: 1}}       | 'under'
            {extends: rubin, bad: {path: a, below: low}}      | below must be a number
            {extends: rubin, pIa: {path: a, map: [1]}}        | map must be a block
            [a, b]                                            | expected a block
            """)
    void aMistakeInAProfileIsNamed(String yaml, String complaint) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> own(yaml))
                .withMessageContaining("own.yaml")
                .withMessageContaining(complaint);
    }

    private interface Writing {
        void run() throws IOException;
    }

    private static void writeMapOfOne(BinaryEncoder out, String key, Writing value) throws IOException {
        out.setItemCount(1);
        out.writeString(key);
        value.run();
        out.writeMapEnd();
    }

    private AlertDecoder own(String yaml) throws Exception {
        return new AlertDecoder(
                Files.writeString(folder.resolve("own.yaml"), yaml).toString(), null, null);
    }

    private static String json(AlertDecoder decoder, String message) throws Exception {
        return json(decoder, null, bytes(message));
    }

    private static Observation observe(String profile, String message) throws Exception {
        return new AlertDecoder(profile, null, null)
                .decode(null, bytes(message))
                .get(0);
    }

    private static byte[] bytes(String message) {
        return message.replace('\'', '"').getBytes(UTF_8);
    }

    private static String json(AlertDecoder decoder, byte[] key, byte[] message) throws Exception {
        return new String(decoder.decode(key, message).get(0).toJson(), UTF_8).replace('"', '\'');
    }
}
