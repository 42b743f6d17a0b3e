package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.perSecond;
import static io.beamsstream.benchmark.Rates.print;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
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
        try (Deployment deployment = new Deployment()) {
            deployment.createTopic("alerts", 6, Map.of());
            long bytes = 0;
            for (int copy = 0; copy < COPIES; copy++) {
                for (byte[] alert : alerts(copy)) {
                    deployment.send(new ProducerRecord<>(deployment.topic("alerts"), alert));
                    bytes += alert.length;
                }
                sendHosts(deployment, copy);
            }
            int hosts = COPIES * RealCurves.of("des").size();
            int count = deployment.flush() - hosts;
            print("Backlog of " + count + " alerts, mean size", bytes / 1000.0 / count, "KB");

            RunningService service = deployment.serve(
                    "--roles adapt,assemble --refit-delay 5",
                    SharedData.salt3Options(),
                    List.of("--source=rubin --profile rubin --topics %s --schemas %s"
                            .formatted(deployment.topic("alerts"), SharedData.alerts("lsst"))));
            service.awaitMetric("beams_alerts_total", 1);
            long began = System.nanoTime();
            service.awaitMetric("beams_observations_total", count + hosts);
            double rate = count * 1e9 / (System.nanoTime() - began);
            service.awaitMetric("beams_assessments_total", hosts);

            assertThat(deployment.read("detections")).isNotEmpty();
            service.process.stop();
            print("Adapted and assembled by one new process, beside the broker", rate, "/s");
            print("Ours against a consumer that only reads them", rate / bareReads(deployment, count), "x");
        }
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

    private static void sendHosts(Deployment deployment, int copy) throws Exception {
        List<RealCurves.Curve> curves = RealCurves.of("des");
        if (copy == 0) {
            deployment.createTopic("observations", 6, Map.of());
        }
        for (int i = 0; i < curves.size(); i++) {
            String host = "{\"id\": \"%d\", \"survey\": \"LSST\", \"z\": %s, \"mwebv\": 0.01, \"pIa\": 0.9}"
                    .formatted(
                            RubinAlerts.objectId(copy * curves.size() + i),
                            curves.get(i).object().text("z"));
            deployment.send(new ProducerRecord<>(deployment.topic("observations"), host.getBytes(UTF_8)));
        }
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
