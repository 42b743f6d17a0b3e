package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.perSecond;
import static io.beamsstream.benchmark.Rates.print;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.released.Releases;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.RubinAlerts;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;

/** The speed of the roles that come before inference. */
class SurveyBenchmark {
    /** Brings an alert to Rubin's average of 82 KB. */
    private static final int IMAGE_BYTES = 22_400;

    /** Each real light curve is sent under this many ids. */
    private static final int COPIES = 12;

    private final RubinAlerts rubin = new RubinAlerts();

    @Test
    void fits() throws Exception {
        double foundation = fitsPerSecond("foundation");
        print("SALT3 fits, Foundation curves, one thread", foundation, "/s");
        print("SALT3 fits, DES curves, one thread", fitsPerSecond("des"), "/s");

        String[] scipy = Needs.python(
                        "scipy",
                        "src/test/resources/salt3-scipy.py",
                        SharedData.salt3("model"),
                        SharedData.salt3("bandpasses"),
                        SharedData.lightCurves("foundation-objects.csv"),
                        SharedData.lightCurves("foundation-photometry.csv"))
                .strip()
                .split(" ", -1);
        SaltFit first = RealCurves.fitter()
                .fit(RealCurves.of("foundation").get(0).toFit())
                .salt();
        assertThat(Double.parseDouble(scipy[1])).as("the baseline's x1").isCloseTo(first.x1(), within(first.x1Err()));
        print("A plain scipy fit of the Foundation curves", Double.parseDouble(scipy[0]), "/s");
        print("Ours against scipy", foundation / Double.parseDouble(scipy[0]), "x");
    }

    @Test
    void decoding() throws Exception {
        List<byte[]> alerts = alerts(0).subList(0, 1000);
        AlertDecoder decoder = new AlertDecoder("rubin", SharedData.alerts("lsst"), null);
        GenericDatumReader<GenericRecord> generic = new GenericDatumReader<>(rubin.schema);
        AlertDecoder fink = new AlertDecoder("fink-rubin", null, null);
        byte[] real = Files.readAllBytes(SharedData.alerts("fink/part-2-918301.avro"));

        double ours = perSecond(
                () -> alerts.stream().mapToInt(alert -> adapt(decoder, alert)).sum());
        double avro = perSecond(() -> {
            for (byte[] alert : alerts) {
                generic.read(null, DecoderFactory.get().binaryDecoder(alert, 5, alert.length - 5, null));
            }
            return alerts.size();
        });

        assertThat(adapt(fink, real)).isEqualTo(5);
        print("Alerts to observations, one thread", ours, "/s");
        print("Ours against Avro's generic reader, which only decodes", ours / avro, "x");
        print("Real Fink alerts of 300 KB and 800 epochs, one thread", perSecond(() -> adapt(fink, real)), "/s");
    }

    @Test
    void throughKafka() throws Exception {
        try (Deployment survey = new Deployment()) {
            survey.createTopic("alerts", 6, Map.of());
            long bytes = 0;
            for (int copy = 0; copy < COPIES; copy++) {
                for (byte[] alert : alerts(copy)) {
                    survey.send(new ProducerRecord<>(survey.topic("alerts"), alert));
                    bytes += alert.length;
                }
            }
            int count = survey.flush();
            print("Backlog of " + count + " alerts, mean size", bytes / 1000.0 / count, "KB");

            Rounds<Round> rounds =
                    new Rounds<>(3, () -> new Round(rate(survey, count, false), rate(survey, count, true)));

            double rate = rounds.print("Adapted, matched and assembled by one new process", Round::byPosition, "/s");
            rounds.print(
                    "Against release d9a137b, with hosts loaded by id", round -> round.byPosition / round.byId, "x");
            print("Against a consumer that only reads them", rate / bareReads(survey, count), "x");
            survey.deleteEveryTopic();
        }
    }

    /** In alerts a second. */
    private record Round(double byId, double byPosition) {}

    /** Until all are joined. */
    private static double rate(Deployment survey, int count, boolean byPosition) throws Exception {
        try (Deployment ours = new Deployment()) {
            int rows = sendHosts(ours, byPosition);
            RunningService service = ours.serveWith(
                    List.of(byPosition ? BeamsProcess.LAUNCHER : Releases.launcherOf("d9a137b")),
                    "127.0.0.1",
                    Map.of(),
                    "--roles adapt,assemble --refit-delay 5",
                    SharedData.salt3Options(),
                    byPosition
                            ? "--default-p 0.9 --dust-map " + SharedData.sky("planck_ebv_nside256_ring.fits.gz")
                            : "",
                    List.of("--source=rubin --profile rubin --topics %s --schemas %s"
                            .formatted(survey.topic("alerts"), SharedData.alerts("lsst"))));
            service.awaitMetric("beams_alerts_total", 1);
            long began = System.nanoTime();
            service.awaitMetric("beams_observations_total", count + rows);
            double rate = count * 1e9 / (System.nanoTime() - began);
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> !ours.read("detections").isEmpty());
            service.process.stop();
            return rate;
        }
    }

    /** Spread over a hundred square degrees that have little dust. */
    private static Position placeOf(int object) {
        Random random = new Random(31L * object * object);
        return new Position(random.nextDouble(50, 60), random.nextDouble(-35, -25));
    }

    private static double fitsPerSecond(String survey) throws Exception {
        List<RealCurves.Curve> curves = RealCurves.of(survey);
        return perSecond(() -> {
            int fitted = 0;
            for (RealCurves.Curve curve : curves) {
                try {
                    RealCurves.fitter().fit(curve.toFit());
                    fitted++;
                } catch (FitFailure failure) {
                    // Its time counts, and it does not.
                }
            }
            return fitted;
        });
    }

    private static int adapt(AlertDecoder decoder, byte[] message) {
        try {
            return (int) decoder.decode(null, message).stream()
                    .map(Observation::toJson)
                    .filter(json -> json.length > 0)
                    .count();
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    /** The DES curves epoch by epoch, each with its whole history, and a real source's values in every other field. */
    private List<byte[]> alerts(int copy) throws Exception {
        Map<String, Object> fields = new HashMap<>();
        try (DataFileReader<GenericRecord> file = new DataFileReader<>(
                SharedData.alerts("fink/part-2-918301.avro").toFile(), new GenericDatumReader<>())) {
            GenericRecord source = (GenericRecord) file.next().get("diaSource");
            source.getSchema().getFields().forEach(field -> fields.put(field.name(), source.get(field.pos())));
        }
        byte[] image = new byte[IMAGE_BYTES];
        new Random(1).nextBytes(image);
        List<RealCurves.Curve> curves = RealCurves.of("des");
        List<byte[]> alerts = new ArrayList<>();
        for (int i = 0; i < curves.size(); i++) {
            Position place = placeOf(copy * curves.size() + i);
            fields.putAll(Map.of("ra", place.ra(), "dec", place.dec()));
            alerts.addAll(rubin.alerts(
                    RubinAlerts.objectId(copy * curves.size() + i),
                    curves.get(i).epochs(),
                    Integer.MAX_VALUE,
                    fields,
                    image));
        }
        Collections.shuffle(alerts, new Random(copy));
        return alerts;
    }

    /** Returns how many observations that took. */
    private static int sendHosts(Deployment ours, boolean asGalaxies) throws Exception {
        List<RealCurves.Curve> curves = RealCurves.of("des");
        String topic = asGalaxies ? "galaxies" : "observations";
        ours.createTopic(topic, 6, Map.of());
        for (int i = 0; i < COPIES * curves.size(); i++) {
            ours.send(
                    topic,
                    null,
                    "{'id': '%d', 'survey': 'LSST', 'ra': %s, 'dec': %s, 'z': %s, 'mwebv': 0.01, 'pIa': 0.9}"
                            .formatted(
                                    RubinAlerts.objectId(i),
                                    placeOf(i).ra(),
                                    placeOf(i).dec(),
                                    curves.get(i % curves.size()).object().text("z")));
        }
        int sent = ours.flush();
        return asGalaxies ? 0 : sent;
    }

    private static double bareReads(Deployment deployment, int count) {
        Map<String, Object> properties = Map.of(
                "bootstrap.servers",
                deployment.servers,
                "group.id",
                "bare",
                "auto.offset.reset",
                "earliest",
                "receive.buffer.bytes",
                -1);
        try (var consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.subscribe(List.of(deployment.topic("alerts")));
            long began = System.nanoTime();
            for (int read = 0; read < count; ) {
                read += consumer.poll(Duration.ofSeconds(1)).count();
            }
            return count * 1e9 / (System.nanoTime() - began);
        }
    }
}
