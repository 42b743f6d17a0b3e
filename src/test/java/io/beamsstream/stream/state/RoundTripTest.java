package io.beamsstream.stream.state;

import static io.beamsstream.stream.state.SavedRecords.delivered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.AvroDetections;
import io.beamsstream.testing.AvroMessages;
import io.beamsstream.testing.Json;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Subsurveys, shifts, both kinds of distance and the whole range of every number, through every form that a detection takes. */
class RoundTripTest {
    private static final List<String> SUBSURVEYS =
            List.of("", "DES-deep", "3", "007", "2.5", "a/b \"c\"", "\u8d85\ud83c\udf1f", "x".repeat(256));
    private static final Schema SCHEMA = AvroMessages.schema(Path.of("schemas", "detection.avsc"));

    @Property(seed = "12", tries = 10)
    void theCatalogueTheStateTopicAndASnapshotKeepThem(@ForAll long seed) {
        assertStoresKeep(detections(new Random(seed), 2500));
    }

    private static void assertStoresKeep(List<Detection> messages) {
        Map<ObjectId, Detection> latest = new LinkedHashMap<>();
        messages.forEach(detection -> latest.put(detection.object(), detection));
        StateFormat format = new StateFormat("state");
        StoredState restored = new StoredState(List.of());
        restored.apply(delivered(messages.stream()
                .map(detection -> format.object(detection, null))
                .toList()));

        Snapshot snapshot = new Snapshot(Snapshot.VERSION, "id", 0, latest.size(), "state", 0, 0, Set.of());
        List<ProducerRecord<byte[], byte[]>> pages = new ArrayList<>();
        snapshot.sendPages(restored, "snapshots", pages::add);
        StoredState loaded = new StoredState(List.of());
        delivered(pages).forEach(page -> snapshot.load(page, loaded));

        for (StoredState state : List.of(restored, loaded)) {
            assertThat(IntStream.range(0, state.catalog.size())
                            .mapToObj(state.catalog::at)
                            .toList())
                    .isEqualTo(List.copyOf(latest.values()));
        }
    }

    @Property(seed = "13", tries = 10)
    void jsonAvroAndTablesKeepThem(@ForAll long seed) throws Exception {
        List<Detection> messages = detections(new Random(seed), 100);
        for (Detection detection : messages) {
            byte[] json = DetectionJson.write(detection);
            byte[] avro = AvroMessages.bare(SCHEMA, Json.MAPPER.readValue(json, Map.class));

            assertThat(AvroDetections.readEitherForm(json, true)).isEqualTo(detection);
            assertThat(AvroDetections.readEitherForm(avro, true)).isEqualTo(detection);
        }

        List<Detection> rows = messages.stream()
                .filter(detection -> detection.measurement() != null
                        && !Double.isNaN(detection.measurement().mu()))
                .toList();
        String lines = rows.stream()
                .map(row -> new String(DetectionJson.write(row), UTF_8))
                .collect(Collectors.joining("\n"));
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NEEDED, false, false);
        assertThat(Table.read("table", new ByteArrayInputStream(lines.getBytes(UTF_8)), options, warning -> {})
                        .detections())
                .isEqualTo(rows);
    }

    @Property(seed = "14", tries = 10)
    void whateverIsAcceptedIsReadBackFromEveryStore(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<Detection> accepted = new ArrayList<>();
        for (int id = 0; id < 1000; id++) {
            ObjectNode message = Json.MAPPER
                    .createObjectNode()
                    .put("id", "sn" + id)
                    .put("survey", SUBSURVEYS.get(id % SUBSURVEYS.size()));
            message.put("revision", random.nextLong() >>> random.nextInt(1, 64));
            for (Field field : Field.ALL) {
                if (field.isNumeric() && (field.isInSaltFit() || field == Field.Z || random.nextInt(6) > 0)) {
                    (field.isInSaltFit() ? message.withObjectProperty("salt") : message)
                            .put(field.toString(), anyValueOf(field, random));
                }
            }
            try {
                accepted.add(DetectionJson.read(message.toString().getBytes(UTF_8), false));
            } catch (InvalidDetectionException refusal) {
                assertThat(refusal.getMessage()).isNotBlank();
            }
        }

        assertThat(accepted).hasSizeGreaterThan(400);
        assertStoresKeep(accepted);
        for (Detection detection : accepted) {
            assertThat(DetectionJson.read(DetectionJson.write(detection), false))
                    .isEqualTo(detection);
        }
    }

    /** Of any size that a double has, so that many are at the field's limits. */
    private static double anyValueOf(Field field, Random random) {
        return field.range()
                .limit(random.nextDouble(-1, 1)
                        * Math.pow(10, random.nextBoolean() ? random.nextInt(-324, 309) : random.nextInt(-3, 3)));
    }

    private static Shifts shifts(Random random) {
        Map<Shifts.Key, Double> shifts = new HashMap<>();
        for (int left = random.nextInt(8) - 2; left > 0; left--) {
            shifts.put(
                    new Shifts.Key(
                            List.of("a", "A", "zp-des_g.1", "y".repeat(64)).get(random.nextInt(4)),
                            Shifts.Quantity.ALL.get(random.nextInt(4))),
                    random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-46, 3)));
        }
        try {
            return Shifts.of(shifts);
        } catch (InvalidDetectionException e) {
            throw new AssertionError(e);
        }
    }

    /** Some revise or retract earlier ones. */
    private static List<Detection> detections(Random random, int count) {
        List<Detection> detections = new ArrayList<>();
        int subsurveys = 1 + random.nextInt(SUBSURVEYS.size());
        for (int revision = 0; revision < count; revision++) {
            int kind = random.nextInt(4);
            boolean hasMu = kind % 2 == 1;
            SaltFit fit = kind < 2
                    ? null
                    : new SaltFit(
                            random.nextDouble(1e-6, 1e-3),
                            random.nextDouble(1e-6),
                            random.nextGaussian(),
                            random.nextDouble(),
                            random.nextGaussian() / 10,
                            random.nextDouble(0.1),
                            random.nextGaussian() / 1e3,
                            random.nextGaussian() / 1e8,
                            0);
            Measurement measurement = kind == 0
                    ? null
                    : new Measurement(
                            Double.NaN,
                            random.nextDouble(),
                            Double.NaN,
                            Double.NaN,
                            hasMu ? random.nextDouble(30, 45) : Double.NaN,
                            hasMu ? random.nextDouble() : Double.NaN,
                            fit,
                            Double.NaN,
                            random.nextDouble(),
                            Confirmation.UNCONFIRMED,
                            Double.NaN,
                            Extras.NONE,
                            SUBSURVEYS.get((subsurveys + random.nextInt(subsurveys)) % SUBSURVEYS.size()));
            Detection detection =
                    new Detection(new ObjectId("DES", "sn" + random.nextInt(count)), revision, measurement);
            detections.add(detection.with(it -> it.with(shifts(random))));
        }
        return detections;
    }
}
