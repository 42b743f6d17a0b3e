package io.beamsstream.survey.assemble;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.KeyValueStore;

/** Observations from the whole range of every field, and a little beyond it, through the topology and its stored formats. */
class AnyObservationTest {
    private Path folder;
    private Assembly assembly;

    @BeforeProperty
    void start() throws IOException {
        folder = Files.createTempDirectory("assembly");
        assembly = Assembly.inMemory(folder);
    }

    @AfterProperty
    void stop() throws IOException {
        assembly.close();
        Utils.delete(folder.toFile());
    }

    @Property(seed = "1", tries = 200, edgeCases = EdgeCasesMode.NONE)
    void whatIsAcceptedIsStoredAndReadBack(
            @ForAll("names") String name,
            @ForAll("names") String survey,
            @ForAll("statements") List<Map<String, Object>> statements)
            throws Exception {
        int refused = 0;
        for (Map<String, Object> statement : statements) {
            Map<String, Object> fields = new HashMap<>(statement);
            fields.put("survey", survey);
            fields.computeIfPresent("id", (field, value) -> name);
            fields.computeIfPresent("sourceId", (field, value) -> name);
            byte[] message = Json.MAPPER.writeValueAsBytes(fields);
            try {
                Observation seen = Observation.read(message);
                seen.requireKey();
                assertThat(Observation.read(seen.toJson())).isEqualTo(seen);
                Schemas.assertConforms("observation", Json.parse(seen.toJson()));
            } catch (InvalidDetectionException fault) {
                refused++;
            }
            assembly.send(message, 0);
        }

        for (JsonNode sent : assembly.settle()) {
            assertThat(DetectionJson.read(Json.MAPPER.writeValueAsBytes(sent), true)
                            .object()
                            .id())
                    .isEqualTo(name);
        }
        assertThat(assembly.read("dead")).hasSize(refused);
        KeyValueStore<String, byte[]> objects = assembly.driver.getKeyValueStore(Assembler.OBJECTS);
        byte[] stored = objects.get(new ObjectId(survey.isBlank() ? "" : survey, name).key());
        if (stored != null) {
            StoredObject object = StoredObject.decode(stored);
            assertThat(StoredObject.decode(object.encode())).isEqualTo(object);
        }
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.frequencyOf(
                Tuple.of(8, Arbitraries.strings().withCharRange('\0', '\ud7ff').ofMaxLength(256)),
                Tuple.of(8, Arbitraries.strings().withChars("/%2F5\"\\ \0-9.e").ofMaxLength(6)),
                Tuple.of(1, Arbitraries.of("\ud83c\udf20", "\ud83c", "x".repeat(256), "x".repeat(257))));
    }

    @Provide
    Arbitrary<List<Map<String, Object>>> statements() {
        Arbitrary<String> band = Arbitraries.of("ps1_g", "ps1_r", "ps1_i");
        Arbitrary<Double> date =
                Arbitraries.frequencyOf(Tuple.of(9, between(60_000, 60_040)), Tuple.of(1, number(0, 1e6)));
        Arbitrary<Map<String, Object>> epoch = Combinators.combine(
                        date,
                        band,
                        number(-1e30, 1e30),
                        number(1e-30, 1e30),
                        number(-100, 100),
                        Arbitraries.of(true, false))
                .as((mjd, name, flux, error, zp, forced) ->
                        Map.of("mjd", mjd, "band", name, "flux", flux, "fluxErr", error, "zp", zp, "forced", forced));
        Map<String, Arbitrary<?>> fields = new TreeMap<>();
        fields.put("id", Arbitraries.just(""));
        fields.put("sourceId", Arbitraries.just(""));
        fields.put("subsurvey", names());
        fields.put("mjd", number(0, 1e6));
        fields.put(
                "time",
                Arbitraries.frequencyOf(
                        Tuple.of(19, Arbitraries.longs().between(-3_506_716_800_000L, ObservationJson.LATEST_TIME)),
                        Tuple.of(1, Arbitraries.longs())));
        fields.put("ra", number(-360, 360));
        fields.put("dec", number(-90, 90));
        fields.put("z", number(0, 100));
        fields.put("zErr", number(0, 10));
        fields.put("zHel", number(0, 100));
        fields.put("zKind", Arbitraries.of("spectroscopic", "photometric"));
        fields.put("zFrame", Arbitraries.of("heliocentric", "cmb"));
        fields.put("mwebv", number(0, 1000));
        fields.put("hostLogMass", number(-5, 100));
        fields.put("pIa", number(0, 1));
        fields.put("confirmed", Arbitraries.of("Ia", "non-Ia"));
        fields.put("mu", number(0, 100));
        fields.put("muErr", number(0, 1e6));
        fields.put("photometry", epoch.list().ofMaxSize(8));
        fields.put(
                "badEpochs",
                Combinators.combine(date, band)
                        .as((mjd, name) -> Map.of("mjd", mjd, "band", name))
                        .list()
                        .ofMaxSize(2));
        List<String> names = List.copyOf(fields.keySet());
        return Combinators.combine(fields.values().stream()
                        .map(values -> values.<Object>map(value -> value).injectNull(0.4))
                        .toList())
                .as(values -> {
                    Map<String, Object> statement = new TreeMap<>();
                    for (int i = 0; i < names.size(); i++) {
                        if (values.get(i) != null) {
                            statement.put(names.get(i), values.get(i));
                        }
                    }
                    return statement;
                })
                .list()
                .ofMinSize(2)
                .ofMaxSize(6);
    }

    /** Evenly, at every order of magnitude, at the ends, and now and then just past them. */
    private static Arbitrary<Double> number(double least, double greatest) {
        return Arbitraries.frequencyOf(
                Tuple.of(40, between(least, greatest)),
                Tuple.of(
                        120, between(-3, 0).map(power -> Math.max(least, Math.min(greatest, 3) * Math.pow(10, power)))),
                Tuple.of(20, between(-330, 0).map(power -> Math.max(least, greatest * Math.pow(10, power)))),
                Tuple.of(20, Arbitraries.of(least, greatest)),
                Tuple.of(1, Arbitraries.of(Math.nextDown(least), Math.nextUp(greatest))));
    }

    private static Arbitrary<Double> between(double least, double greatest) {
        return Arbitraries.randomValue(random -> least + (greatest - least) * random.nextDouble());
    }
}
