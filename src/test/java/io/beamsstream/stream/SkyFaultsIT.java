package io.beamsstream.stream;

import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DES's transients and galaxies, in any order, while assemblers and the broker are killed. Set the order with -Dseed. */
class SkyFaultsIT {
    private static final int ROUNDS = 4;

    private final Random random = new Random(Long.getLong("seed", 1));

    @AutoClose
    private final Deployment kafka = new Deployment();

    @TempDir
    Path folder;

    @Test
    void everyTransientEndsWithTheHostAndDustThatMatchGivesIt() throws Exception {
        List<Csv.Row> expected = SharedData.desHosts();
        Path galaxies = SharedData.sky("des-galaxies.csv.gz");
        List<ProducerRecord<byte[], byte[]>> messages = messages(expected);
        kafka.createTopic("observations", 2, Map.of());
        kafka.createTopic("galaxies", 2, Map.of());
        RunningService assembler = assembler();

        for (int round = 0; round < ROUNDS; round++) {
            messages.subList(round * messages.size() / ROUNDS, (round + 1) * messages.size() / ROUNDS)
                    .forEach(kafka::send);
            kafka.flush();
            if (round == 0) {
                assembler.awaitMetric("beams_assessments_total", 1);
            } else if (round == 1) {
                BeamsProcess.start("load --galaxies", galaxies, kafka.options()).requireSuccess();
                assembler.close();
                assembler = assembler().awaitReady();
            } else if (round == 2) {
                Thread.sleep(random.nextInt(1500));
                TestBroker.SHARED.crash();
                TestBroker.SHARED.recover();
            }
        }

        await().atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofSeconds(3))
                .during(Duration.ofSeconds(3))
                .untilAsserted(() -> assertIsJoined(expected));
        assertThat(kafka.readJson("detections").stream().map(sent -> sent.path("id") + " " + sent.path("revision")))
                .doesNotHaveDuplicates();
        assertThat(kafka.read("dead-letters"))
                .singleElement()
                .satisfies(letter -> assertThat(letter.value()).asString(UTF_8).contains("impossible"));
    }

    private void assertIsJoined(List<Csv.Row> expected) {
        Map<String, JsonNode> sent = kafka.readLatest("detections");
        sent.values().removeIf(detection -> detection.path("retracted").asBoolean());
        Map<String, JsonNode> waiting = kafka.readLatest("waiting");
        assertThat(sent.size() + waiting.size()).isEqualTo(expected.size());
        for (Csv.Row row : expected) {
            String key = "DES/" + row.text("id");
            JsonNode object = sent.getOrDefault(key, waiting.get(key));
            assertThat(object).as(key).isNotNull();
            assertThat(object.path("hostId").asText()).as(key).isEqualTo(row.text("hostId"));
            if (waiting.containsKey(key)) {
                assertThat(object.path("lacks")).as(key).hasToString("[\"redshift\"]");
                assertThat(number(object, "/mwebv")).isCloseTo(row.number("mapPixel"), within(6e-6));
            }
        }
        assertThat(sent).hasSizeGreaterThan(5000);
    }

    /** One transient in ten also gets a galaxy right on top of it, which is withdrawn before or after it comes. */
    private List<ProducerRecord<byte[], byte[]>> messages(List<Csv.Row> transients) {
        List<ProducerRecord<byte[], byte[]>> messages =
                new ArrayList<>(List.of(message("galaxies", "{'id': 'impossible', 'ra': 1, 'dec': 100}")));
        for (Csv.Row row : transients) {
            String place = "'ra': %s, 'dec': %s".formatted(row.text("ra"), row.text("dec"));
            messages.add(message(
                    "observations",
                    "{'id': '%s', 'survey': 'DES', %s, 'mu': 41, 'muErr': 0.2, 'pIa': 1}"
                            .formatted(row.text("id"), place)));
            if (random.nextInt(10) == 0) {
                messages.add(message(
                        "galaxies", "{'id': 'false%s', 'revision': 1, %s, 'z': 0.5}".formatted(row.text("id"), place)));
                messages.add(message(
                        "galaxies", "{'id': 'false%s', 'revision': 2, 'retracted': true}".formatted(row.text("id"))));
            }
        }
        Collections.shuffle(messages, random);
        return messages;
    }

    private ProducerRecord<byte[], byte[]> message(String topic, String json) {
        return new ProducerRecord<>(kafka.topic(topic), json.replace('\'', '"').getBytes(UTF_8));
    }

    /** With empty stores, as a new pod has. */
    private RunningService assembler() throws IOException {
        return kafka.serve(
                "--roles assemble --threads 1 --observation-partitions 2 --refit-delay 0.2 --state-dir",
                Files.createTempDirectory(folder, "stores"),
                "--dust-map",
                SharedData.sky("planck_ebv_nside256_ring.fits.gz"),
                AnyModel.options());
    }
}
