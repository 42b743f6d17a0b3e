package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.testing.AvroMessages;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.MockRegistry;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.RubinAlerts;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real light curves, from alerts on another cluster to an estimate, against the same fits made from files. */
class SurveyIT {
    /** The contaminants' parameters are left to their wide priors here, and need many particles to be compared. */
    private static final String MODEL = "--cosmology flat-lcdm --particles 16384";

    private static final int HISTORY = 3;

    private final List<RealCurves.Curve> curves = RealCurves.all();
    private final RubinAlerts rubin = new RubinAlerts();

    @TempDir
    Path folder;

    @Test
    void alertsEndInTheSameCatalogueAndPosteriorThoughAnAssemblerIsKilled() throws Exception {
        int port = BeamsProcess.freePort();
        try (BeamsProcess broker = BeamsProcess.start("broker --port", port, "--data", folder.resolve("broker"));
                MockRegistry registry = new MockRegistry();
                Deployment ours = new Deployment();
                Deployment survey = new Deployment("survey", "127.0.0.1:" + port)) {
            Path fits = fitFromFiles();
            List<ProducerRecord<byte[], byte[]>> messages = messages();
            broker.awaitLog("Kafka is ready");
            for (String topic : List.of("night1", "night2", "scores", "hosts")) {
                survey.createTopic(topic, 3, Map.of());
            }
            registry.register(RubinAlerts.SCHEMA_ID, rubin.schema);
            registry.outage = 503;
            messages.subList(0, messages.size() / 2).forEach(survey::send);

            RunningService main = ours.serve(MODEL, sources(survey, registry));
            RunningService doomed = assembler(ours);
            RunningService survivor = assembler(ours);
            BeamsProcess.start("load", dustTable(), "--survey LSST", ours.options())
                    .requireSuccess();
            main.process.awaitLog("answered with status 503");
            doomed.awaitReady().awaitMetric("beams_waiting_objects", 1);
            survivor.awaitReady().awaitMetric("beams_waiting_objects", 1);
            assertThat(main.metric("beams_dead_letters_total")).isZero();
            registry.outage = 0;
            doomed.awaitMetric("beams_assessments_total", 1);
            messages.subList(messages.size() / 2, messages.size()).forEach(survey::send);
            doomed.close();

            byte[] truncated = Arrays.copyOf(
                    rubin.alerts(1, curves.get(0).epochs(), 1, Map.of(), new byte[500])
                            .get(0),
                    500);
            survey.send(new ProducerRecord<>("survey.night2", truncated));
            main.awaitMetric("beams_alerts_total", survey.flush());
            List<Csv.Row> expected = Csv.read(fits);
            await().atMost(BeamsProcess.PATIENCE)
                    .pollInterval(Duration.ofSeconds(1))
                    .during(Duration.ofSeconds(3))
                    .untilAsserted(() -> assertSameCatalogue(ours.readLatest("detections"), expected));

            assertAgrees(
                    main.awaitMessages(ours.read("detections").size()),
                    Cli.run("fit --json", MODEL, fits).estimate());
            assertThat(survivor.json("/api/waiting")
                            .valueStream()
                            .mapToInt(JsonNode::asInt)
                            .sum())
                    .isEqualTo(curves.size() - expected.size());
            assertThat(ours.read("dead-letters")).singleElement().satisfies(letter -> {
                assertThat(letter.value()).isEqualTo(truncated);
                assertThat(letter.headers().lastHeader("beams-source").value())
                        .asString(UTF_8)
                        .isEqualTo("alerts");
            });
            ours.readJson("observations")
                    .subList(0, 500)
                    .forEach(seen -> Schemas.assertConforms("observation", ((ObjectNode) seen).without("zoneAnswer")));
            assertTakesAvroDetections(ours, main, expected.size());
            survivor.process.stop();
            main.process.stop();
        }
    }

    @Test
    void finksRealAlertsNeedOnlyAMapAndACatalogueToBeFitted() throws Exception {
        try (Deployment kafka = new Deployment()) {
            RunningService service = kafka.serve(
                    "--roles assemble,infer --threads 1 --observation-partitions 1 --refit-delay 0.1 --particles 256 --default-p 0.8 --dust-map",
                    SharedData.sky("planck_ebv_nside256_ring.fits.gz"),
                    SharedData.salt3Options());
            Cli.run(
                            "replay --profile fink-rubin",
                            SharedData.alerts("fink/rubin_test_data_10_0.parquet"),
                            kafka.options(),
                            "--observation-partitions 1")
                    .requireSuccess();
            int objects = service.awaitMetric("beams_waiting_objects{lack=\"redshift\"", 10)
                    .json("/api/waiting")
                    .path("redshift")
                    .asInt();
            List<String> galaxies = Stream.concat(
                            Stream.of("id,ra,dec,z"),
                            kafka.readJson("observations").stream()
                                    .filter(seen -> seen.has("ra"))
                                    .map(seen -> "%s,%s,%s,0.3"
                                            .formatted(seen.path("id").asText(), seen.path("ra"), seen.path("dec"))))
                    .toList();

            Cli.run("load --galaxies", Files.write(folder.resolve("galaxies.csv"), galaxies), kafka.options())
                    .requireSuccess();

            await().atMost(BeamsProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(service.json("/api/waiting").path("objects"))
                            .hasSizeGreaterThanOrEqualTo(objects)
                            .allSatisfy(object -> {
                                assertThat(object.path("hostId"))
                                        .hasToString(object.path("id").toString());
                                assertThat(object.path("lacks"))
                                        .map(JsonNode::asText)
                                        .isNotEmpty()
                                        .isSubsetOf("photometry", "fit", "quality");
                            }));
        }
    }

    /** A change of under 2% of an error is not sent, so that is how far the two may differ. */
    private static void assertSameCatalogue(Map<String, JsonNode> sent, List<Csv.Row> expected) {
        sent.values().removeIf(detection -> detection.path("retracted").asBoolean());
        assertThat(expected).hasSizeGreaterThan(150);
        assertThat(sent.keySet())
                .containsExactlyInAnyOrderElementsOf(
                        expected.stream().map(fit -> "LSST/" + fit.text("CID")).toList());
        for (Csv.Row fit : expected) {
            JsonNode detection = sent.get("LSST/" + fit.text("CID"));
            assertThat(number(detection, "/z")).isEqualTo(fit.number("zHD"));
            assertThat(number(detection, "/pIa")).isEqualTo(fit.number("pIa"));
            for (String name : List.of("x0", "x1", "c")) {
                double slack = 0.02 * number(detection, "/salt/" + name + "Err");
                assertThat(number(detection, "/salt/" + name)).isCloseTo(fit.number(name), within(slack));
                assertThat(number(detection, "/salt/" + name + "Err"))
                        .isCloseTo(fit.number(name + "ERR"), within(slack));
            }
        }
    }

    private static void assertTakesAvroDetections(Deployment ours, RunningService main, int held) {
        ours.send(new ProducerRecord<>(
                ours.topic("detections"),
                AvroMessages.bare(
                        AvroMessages.schema(Path.of("schemas", "detection.avsc")),
                        Map.of("id", "avro", "z", 0.25, "mu", 40.5, "muErr", 0.1, "pIa", 0.9))));
        main.awaitEstimate(estimate -> estimate.path("n").asInt() == held + 1);
    }

    private RunningService assembler(Deployment ours) throws IOException {
        return ours.serve(
                "--roles assemble --threads 1 --refit-delay 0.5 --state-dir",
                Files.createTempDirectory(folder, "stores"),
                SharedData.salt3Options());
    }

    private List<String> sources(Deployment survey, MockRegistry registry) throws IOException {
        Path scores = Files.writeString(folder.resolve("scores.yaml"), """
                survey: LSST
                framing: json
                id: object
                mjd: date
                pIa: {path: score, missing: -1}
                """);
        Path hosts = Files.writeString(folder.resolve("hosts.yaml"), """
                survey: LSST
                framing: json
                id: object
                redshift:
                  - {z: z, zErr: zErr, zHel: zHel, kind: spectroscopic, frame: cmb}
                  - {z: photoZ, zErr: 0.01, kind: photometric, frame: cmb}
                """);
        String cluster = " --bootstrap-servers " + survey.servers;
        return List.of(
                "--source=alerts --topics survey.night.* --profile rubin --registry " + registry.url() + cluster,
                "--source=scores --topics survey.scores --profile " + scores + cluster,
                "--source=hosts --topics survey.hosts --profile " + hosts + cluster);
    }

    /** Besides the truth, each object gets an older score, a newer "not classified", and a wrong photometric redshift. */
    private List<ProducerRecord<byte[], byte[]>> messages() {
        List<ProducerRecord<byte[], byte[]>> messages = new ArrayList<>();
        for (int i = 0; i < curves.size(); i++) {
            List<Epoch> epochs = curves.get(i).epochs();
            Csv.Row object = curves.get(i).object();
            long id = RubinAlerts.objectId(i);
            for (byte[] alert : rubin.alerts(id, epochs, HISTORY, Map.of(), new byte[100])) {
                messages.add(new ProducerRecord<>("survey.night" + (1 + messages.size() % 2), alert));
            }
            messages.add(json("scores", id, Map.of("date", 1, "score", 0.1)));
            messages.add(json("scores", id, Map.of("date", 2, "score", object.number("pIa"))));
            messages.add(json("scores", id, Map.of("date", 3, "score", -1)));
            messages.add(json("hosts", id, Map.of("photoZ", object.number("z") + 0.01)));
            messages.add(json(
                    "hosts",
                    id,
                    Map.of("z", object.number("z"), "zErr", object.number("zErr"), "zHel", object.number("zHel"))));
        }
        Collections.shuffle(messages, new Random(1));
        return messages;
    }

    private static ProducerRecord<byte[], byte[]> json(String topic, long id, Map<String, Number> fields) {
        return new ProducerRecord<>(
                "survey." + topic,
                Json.MAPPER
                        .<ObjectNode>valueToTree(fields)
                        .put("object", id)
                        .toString()
                        .getBytes(UTF_8));
    }

    private Path dustTable() throws IOException {
        return objectTable("dust.csv", "mwebv");
    }

    private Path fitFromFiles() throws IOException {
        List<String> lines = new ArrayList<>(List.of("id,mjd,band,flux,fluxErr,zp"));
        for (int i = 0; i < curves.size(); i++) {
            for (Epoch epoch : curves.get(i).epochs()) {
                lines.add("%d,%s,%s,%s,%s,%s"
                        .formatted(
                                RubinAlerts.objectId(i),
                                epoch.mjd(),
                                epoch.band(),
                                epoch.flux(),
                                epoch.fluxErr(),
                                epoch.zp()));
            }
        }
        Cli run = Cli.run(
                "lightcurves --quality-cuts",
                Files.write(folder.resolve("photometry.csv"), lines),
                "--objects",
                objectTable("objects.csv", "z", "zErr", "zHel", "mwebv", "pIa"),
                SharedData.salt3Options());
        return Files.writeString(
                folder.resolve("fits.csv"), run.requireSuccess().out());
    }

    private Path objectTable(String name, String... columns) throws IOException {
        List<String> lines = new ArrayList<>(List.of("id," + String.join(",", columns)));
        IntStream.range(0, curves.size())
                .forEach(i -> lines.add(RubinAlerts.objectId(i) + ","
                        + String.join(
                                ",",
                                Arrays.stream(columns)
                                        .map(curves.get(i).object()::text)
                                        .toList())));
        return Files.write(folder.resolve(name), lines);
    }
}
