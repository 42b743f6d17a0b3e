package io.beamsstream.survey.assemble;

import static io.beamsstream.survey.assemble.Assembly.photometry;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitRules;
import io.beamsstream.lightcurve.QualityCuts;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.band.Bandpasses;
import io.beamsstream.lightcurve.band.KcorFile;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.calibration.CalibrationFile;
import io.beamsstream.lightcurve.salt.DustLaw;
import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Lack;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.Schemas;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssemblyTest {
    private static final String DISTANCE = "{'id': 'a', 'z': 0.2, 'mu': 40, 'muErr': 0.1}";

    @AutoClose
    private Assembly assembly;

    private RealCurves.Curve curve;

    @BeforeEach
    void start(@TempDir Path folder) {
        curve = AnyModel.nearbyCurves().get(0);
        assembly = new Assembly(folder);
    }

    @Test
    void aPositionIsSentWhenItComesAndWhenItMovesByOverAnArcsecond() {
        String position = "{'id': 'a', 'mjd': %d, 'ra': 10, 'dec': %s}";
        assembly.send("{'id': 'a', 'mjd': 1, 'z': 0.1, 'pIa': 1, 'mu': 38, 'muErr': 0.1}")
                .settle();

        assertThat(assembly.send(position.formatted(2, "-9")).settle())
                .map(sent -> sent.path("dec").asDouble())
                .containsExactly(-9.0);
        assertThat(assembly.send(position.formatted(3, "-9.0001")).settle()).isEmpty();
        assertThat(assembly.send(position.formatted(4, "-9.001")).settle())
                .map(sent -> sent.path("dec").asDouble())
                .containsExactly(-9.001);
    }

    @Test
    void aKcorFileCalibratesTheBandsOfItsSurvey(@TempDir Path folder) throws Exception {
        List<Double> magnitudes = new ArrayList<>();
        for (String file : List.of("kcor/boxes-ab.fits", "kcor/boxes-vega.fits")) {
            Bandpasses bands = new Bandpasses(
                    null, List.of(KcorFile.read(Awkward.file(file).toString())));
            try (Assembly own = new Assembly(
                    folder.resolve(file),
                    new Salt3Fitter(
                            AnyModel.part("model"),
                            bands,
                            Calibration.NONE,
                            new FitRules(
                                    FitRules.USUAL.phases(),
                                    null,
                                    BySurvey.none(),
                                    BySurvey.none(),
                                    DustLaw.FITZPATRICK99,
                                    new QualityCuts(Map.of(QualityCuts.Limit.FIT_PROBABILITY, -1.0)))))) {
                JsonNode sent = own.send(
                                host("a"),
                                "{'id': 'a', 'pIa': 1}",
                                photometry("a", curve.epochs()).replace("ps1_", "des_"))
                        .settle()
                        .get(0);
                magnitudes.add(SaltFit.magnitudeOf(sent.at("/salt/x0").asDouble()));
            }
        }

        assertThat(magnitudes.get(1) - magnitudes.get(0)).isCloseTo(0.1, within(1e-3));
    }

    @Test
    void aCalibrationGivesDetectionsTheShiftsOfTheirFits(@TempDir Path folder) throws Exception {
        Salt3Fitter fitter = new Salt3Fitter(
                AnyModel.part("model"),
                new Bandpasses(AnyModel.part("bandpasses"), List.of()),
                CalibrationFile.read(Files.writeString(
                        folder.resolve("c.yaml"), "{bands: {ps1_g: {zeroPoint: 0.01}}, dustScale: 0.05}")),
                FitRules.USUAL);
        try (Assembly calibrated = new Assembly(folder, fitter)) {
            JsonNode sent = calibrated
                    .send(host("a"), "{'id': 'a', 'pIa': 1}", photometry("a", curve.epochs()))
                    .settle()
                    .get(0);

            Schemas.assertConforms("detection", ((ObjectNode) sent.deepCopy()).retain("id", "z", "salt", "shifts"));
            assertThat(Detections.parse(sent.toString()).shifts())
                    .isEqualTo(fitter.fit(curve.toFit()).shifts());
            assertThat(sent.path("shifts").fieldNames()).toIterable().containsExactly("mw-dust", "zp-ps1_g");
            assertThat(calibrated.warnings).anyMatch(warning -> warning.contains("does not list the band 'ps1_r'"));
            assertThat(calibrated
                            .driver
                            .<String, byte[]>getKeyValueStore("objects")
                            .get("/a"))
                    .startsWith(2);
        }
    }

    @Test
    void anyOrderOfArrivalGivesTheFitOfTheWholeCurve() throws Exception {
        List<JsonNode> detections = new ArrayList<>();
        for (int seed = 0; seed < 4; seed++) {
            String id = "object" + seed;
            List<String> messages = new ArrayList<>(List.of(
                    host(id),
                    "{'id': '%s', 'z': 0.06, 'zErr': 1e-5, 'zKind': 'photometric', 'mjd': 70000}".formatted(id),
                    "{'id': '%s', 'pIa': 0.2, 'mjd': 57440}".formatted(id),
                    "{'id': '%s', 'pIa': 0.9, 'mjd': 57460}".formatted(id)));
            for (int end = 3; end < curve.epochs().size() + 3; end += 3) {
                messages.add(photometry(
                        id,
                        curve.epochs()
                                .subList(
                                        Math.max(0, end - 7),
                                        Math.min(end, curve.epochs().size()))));
            }
            Collections.shuffle(messages, new Random(seed));

            List<JsonNode> sent = assembly.send(messages.toArray(String[]::new)).settle();

            assertThat(sent).hasSize(1);
            assertThat(Schemas.violations("detection", sent.get(0))).isEmpty();
            detections.add(((ObjectNode) sent.get(0)).without(List.of("id", "revision")));
        }

        assertThat(detections).containsOnly(detections.get(0));
        assertThat(number(detections.get(0), "/salt/x0"))
                .isEqualTo(AnyModel.fitter().fit(curve.toFit()).salt().x0());
        assertThat(number(detections.get(0), "/z")).isEqualTo(curve.object().number("z"));
        assertThat(number(detections.get(0), "/pIa")).isEqualTo(0.9);
        assertThat(assembly.assessments).as("one fit for each burst").isEqualTo(4);
        assertThat(assembly.waiting).isEmpty();
    }

    @Test
    void onlyAMaterialChangeIsRevisedAndAFailureIsRetracted() {
        JsonNode first = assembly.send(host("a"), "{'id': 'a', 'pIa': 0.9, 'mjd': 1}", photometry("a", curve.epochs()))
                .settle()
                .get(0);

        assertThat(assembly.send(photometry("a", curve.epochs()), host("a")).settle())
                .isEmpty();
        assertThat(assembly.send(photometry("a", List.of(new Epoch(58_000, "ps1_g", 1, 100, 27.5))))
                        .settle())
                .isEmpty();
        assertThat(assembly.assessments).isEqualTo(2);
        JsonNode confirmed =
                assembly.send("{'id': 'a', 'confirmed': 'Ia'}").settle().get(0);
        JsonNode dusty = assembly.send("{'id': 'a', 'mwebv': 0.3, 'mjd': 70000}")
                .settle()
                .get(0);
        assertThat(assembly.waiting).containsOnly(entry(Lack.QUALITY, 1L));
        JsonNode back = assembly.send("{'id': 'a', 'mwebv': 0.05, 'mjd': 70001}")
                .settle()
                .get(0);

        assertThat(confirmed.path("confirmed").asText()).isEqualTo("Ia");
        assertThat(dusty.path("retracted").asBoolean()).isTrue();
        assertThat(back.has("salt")).isTrue();
        assertThat(List.of(first, confirmed, dusty, back))
                .map(detection -> detection.path("revision").asLong())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void theNewestSubsurveyWinsAndAChangeOfItIsRevised() {
        assertThat(assembly.send(DISTANCE, "{'id': 'a', 'pIa': 1, 'subsurvey': 3.0, 'mjd': 2}")
                        .settle())
                .map(detection -> detection.path("subsurvey").textValue())
                .containsExactly("3");
        assertThat(assembly.send("{'id': 'a', 'subsurvey': 'older', 'mjd': 1}").settle())
                .isEmpty();
        assertThat(assembly.send("{'sourceId': 's', 'subsurvey': 'deep'}", "{'id': 'a', 'sourceId': 's', 'mjd': 3}")
                        .settle())
                .map(detection -> detection.path("subsurvey").textValue())
                .containsExactly("deep");
    }

    @Test
    void subsurveysOfOneDateGiveOneResultInEitherOrder() {
        String known = "{'id': '%s', 'z': 0.2, 'mu': 40, 'muErr': 0.1, 'pIa': 1, 'subsurvey': '%s'}";

        assertThat(assembly.send(
                                known.formatted("a", "x"),
                                known.formatted("a", "y"),
                                known.formatted("b", "y"),
                                known.formatted("b", "x"))
                        .settle())
                .map(detection -> detection.path("subsurvey").asText())
                .containsExactly("y", "y");
    }

    @Test
    void aStatedDistanceCarriesAGoodFitAndNeverWaitsForOne() throws Exception {
        JsonNode alone = assembly.send(host("a"), "{'id': 'a', 'pIa': 1, 'mu': 36, 'muErr': 0.1, 'mjd': 5}")
                .settle()
                .get(0);
        JsonNode both = assembly.send(photometry("a", curve.epochs())).settle().get(0);
        byte[] stored = assembly.driver
                .<String, byte[]>getKeyValueStore(Assembler.OBJECTS)
                .get("/a");
        JsonNode moved = assembly.send("{'id': 'a', 'mu': 37, 'muErr': 0.1, 'mjd': 6}")
                .settle()
                .get(0);
        JsonNode dusty = assembly.send("{'id': 'a', 'mwebv': 0.3, 'mjd': 70000}")
                .settle()
                .get(0);

        assertThat(List.of(alone, both, moved, dusty))
                .map(sent -> List.of(number(sent, "/mu"), number(sent, "/mjd"), sent.has("salt"))
                        .toString())
                .containsExactly("[36.0, 5.0, false]", "[36.0, 5.0, true]", "[37.0, 6.0, true]", "[37.0, 6.0, false]");
        assertThat(number(both, "/salt/x0"))
                .isEqualTo(AnyModel.fitter().fit(curve.toFit()).salt().x0());
        assertThat(stored[0]).as("the store's version").isEqualTo((byte) 2);
        assertThat(assembly.waiting).isEmpty();
    }

    @Test
    void waitingObjectsAreCountedByWhatTheyLack() {
        assembly.send("{'id': 'a', 'z': 0.2, 'zErr': 0.05, 'zKind': 'photometric'}");
        assertThat(assembly.waiting).containsOnlyKeys(Lack.REDSHIFT, Lack.CLASSIFICATION, Lack.DUST, Lack.PHOTOMETRY);

        assembly.send(
                "{'id': 'a', 'z': 0.2, 'zErr': 0.01, 'zKind': 'photometric', 'zFrame': 'heliocentric', 'pIa': 1, 'mwebv': 0}");
        assertThat(assembly.waiting).containsOnlyKeys(Lack.POSITION, Lack.PHOTOMETRY);

        List<Epoch> unknownBand = curve.epochs().stream()
                .map(epoch -> new Epoch(epoch.mjd(), "other", epoch.flux(), epoch.fluxErr(), epoch.zp()))
                .toList();
        assertThat(assembly.send("{'id': 'a', 'ra': 0, 'dec': 0}", photometry("a", unknownBand))
                        .settle())
                .isEmpty();
        assertThat(assembly.waiting).containsOnly(entry(Lack.BANDPASS, 1L));
        assertThat(assembly.warnings).singleElement().asString().contains("no file for the band 'other'");
    }

    @Test
    void aHeliocentricRedshiftIsBroughtToTheCmbFrame() {
        JsonNode towardsTheApex = assembly.send(
                        "{'id': 'a', 'z': 0.05, 'zFrame': 'heliocentric', 'ra': 167.9, 'dec': -6.9, 'mu': 37, 'muErr': 0.1, 'pIa': 1}")
                .settle()
                .get(0);

        assertThat(number(towardsTheApex, "/zHel")).isEqualTo(0.05);
        assertThat(number(towardsTheApex, "/z")).isCloseTo(0.05 + 1.05 * 370 / 3e5, within(5e-6));
    }

    @Test
    void aClassificationFindsItsObjectThroughItsSourceWhicheverComesFirst() {
        assembly.send("{'sourceId': 's2', 'pIa': 0.8}");
        assertThat(assembly.waiting).isEqualTo(Map.of(Lack.ALERT, 1L));

        assembly.send(DISTANCE, "{'id': 'a', 'sourceId': 's1', 'mjd': 1}", "{'id': 'a', 'sourceId': 's2', 'mjd': 2}");
        // This one comes last, but was made from the earlier alert.
        assembly.send("{'sourceId': 's1', 'pIa': 0.3}");

        assertThat(assembly.settle())
                .singleElement()
                .satisfies(detection -> assertThat(number(detection, "/pIa")).isEqualTo(0.8));
        assertThat(assembly.waiting).isEmpty();
    }

    @Test
    void onlyObjectsThatNeverQualifiedExpire() {
        assembly.send(
                DISTANCE,
                "{'id': 'a', 'pIa': 0.5}",
                "{'id': 'b', 'z': 0.3}",
                "{'id': 'c', 'z': 0.3}",
                "{'sourceId': 's', 'pIa': 1}");
        assembly.after(Assembly.EXPIRY.minus(Duration.ofDays(1)));
        assembly.send("{'id': 'c', 'mwebv': 0}").after(Duration.ofDays(2));

        assertThat(assembly.waiting).containsOnly(entry(Lack.CLASSIFICATION, 1L), entry(Lack.PHOTOMETRY, 1L));
        assembly.after(Assembly.EXPIRY);
        assertThat(assembly.waiting).isEmpty();
        assertThat(assembly.driver.getKeyValueStore(Assembler.OBJECTS).get("/b"))
                .isNull();
        assertThat(assembly.send("{'id': 'a', 'pIa': 0.7, 'mjd': 70000}").settle())
                .hasSize(1);
    }

    @Test
    void anUnusableObservationIsADeadLetter() {
        assembly.send("{", "{'pIa': 1}", "{'id': 'a', 'pIa': 2}", "{'id': 'a', 'photometry': [{'mjd': 1}]}");

        assertThat(assembly.read("dead")).hasSize(4).startsWith("{");
        assertThat(assembly.warnings).containsExactly("malformed", "missing-field", "out-of-range", "missing-field");
        assertThat(assembly.send(DISTANCE, "{'id': 'a', 'pIa': 0.5}").settle()).hasSize(1);
    }

    @Test
    void aTimeThatIsNotInMillisecondsIsADeadLetter() {
        String known = "{'id':'a','z':0.2,'mu':40,'muErr':0.1,'pIa':0.9,'time':%s}";
        assembly.send(known.formatted("1797843200000000000"), known.formatted("18446744073709551616"))
                .send("{\"id\": \"a\", \"pIa\": 0.1}".getBytes(UTF_8), 1_797_843_200_000_000_000L);

        assertThat(assembly.settle()).isEmpty();
        assertThat(assembly.read("dead")).hasSize(3);
        assertThat(assembly.warnings).containsOnly("out-of-range");
        assertThat(assembly.send(known.formatted("1797843200000")).settle()).hasSize(1);
    }

    @Test
    void aFailureInOneObjectIsItsDeadLetterAndRetractsIt() {
        assembly.send(DISTANCE, "{'id': 'a', 'pIa': 1}").settle();
        KeyValueStore<String, byte[]> objects = assembly.driver.getKeyValueStore(Assembler.OBJECTS);
        objects.put(
                "/a",
                new String(objects.get("/a"), UTF_8)
                        .replace("{\"z\":0.2}", "{\"z\":1e9}")
                        .getBytes(UTF_8));

        assertThat(assembly.send("{'id': 'a', 'confirmed': 'Ia'}", DISTANCE.replace("'a'", "'b', 'pIa': 1"))
                        .settle())
                .map(sent ->
                        sent.path("id").asText() + " " + sent.path("retracted").asBoolean())
                .containsExactly("a true", "b false");
        assertThat(assembly.read("dead")).singleElement().asString().contains("dossier");
        assertThat(assembly.waiting).containsOnly(entry(Lack.FIT, 1L));
    }

    @Test
    void anObjectTooLargeToStoreRefusesOnlyTheLastObservation() {
        for (int part = 0; part < 2; part++) {
            int day = part;
            assembly.send(photometry(
                    "a",
                    IntStream.range(0, 10_000)
                            .mapToObj(flux -> new Epoch(day, "g", flux, 1, 25))
                            .toList()));
        }

        assertThat(assembly.warnings).containsExactly("too-large");
        assertThat(assembly.send(DISTANCE, "{'id': 'a', 'pIa': 1}").settle()).hasSize(1);
    }

    @Test
    void aDeepFieldsCurveIsFittedAsItsEpochsAloneWouldBe() throws Exception {
        int visits = 2 * Exposures.MAX / curve.epochs().size();
        assembly.send(host("a"), "{'id': 'a', 'pIa': 1}");
        Random random = new Random(1);
        for (int half = 0; half < 2; half++) {
            List<Epoch> epochs = new ArrayList<>();
            for (Epoch epoch : curve.epochs()) {
                for (int visit = half; visit < visits; visit += 2) {
                    double error = epoch.fluxErr() * Math.sqrt(visits / 2.0);
                    epochs.add(new Epoch(
                            epoch.mjd() + 2e-5 * visit,
                            epoch.band(),
                            epoch.flux() + error * random.nextGaussian(),
                            error,
                            epoch.zp()));
                }
            }
            assembly.send(photometry("a", epochs));
        }
        SaltFit plain = AnyModel.fitter().fit(curve.toFit()).salt();

        assertThat(assembly.settle())
                .singleElement()
                .satisfies(
                        sent -> assertThat(number(sent, "/salt/x0")).isCloseTo(plain.x0(), within(4 * plain.x0Err())));
    }

    private String host(String id) {
        return "{'id': '%s', 'z': %s, 'zErr': 0.001, 'zHel': %s, 'mwebv': %s}"
                .formatted(
                        id,
                        curve.object().text("z"),
                        curve.object().text("zHel"),
                        curve.object().text("mwebv"));
    }
}
