package io.beamsstream.stream.state;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.stream.kafka.RefusalException;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sample is a real service's state topic, compacted, in the form that {@code kcat -J} prints. Never edit it. */
class StateFormatTest {
    private static final List<AnalysisSpec> ANALYSES = Cli.analyses(
            "--cosmology flat-lcdm --contaminant linear --compared-forms quadratic",
            List.of("--analysis", "good --sample cut --cut FITPROB>0.01"));

    private final StoredState state = new StoredState(ANALYSES);

    @Test
    void theCatalogueOfFormatOneOpensWhole() throws IOException {
        state.apply(sample());

        assertThat(state.isWhole()).isTrue();
        assertThat(state.catalog.size()).isEqualTo(34);
        assertThat(state.catalog.get(new ObjectId("a/b", "Zoë")))
                .isEqualTo(
                        Detections.parse(
                                "{'id':'Zoë','survey':'a/b','revision':7,'mjd':60000.5,'z':0.25,'zErr':0.001,'zHel':0.251,'mu':40.5,'muErr':0.1,'muBias':0.01,'pIa':0.4,'confirmed':'Ia','FITPROB':0.3}"));
        assertThat(state.catalog
                        .get(new ObjectId("", "salt"))
                        .measurement()
                        .salt()
                        .covCX0())
                .isEqualTo(-1e-9);
        assertThat(state.catalog.get(new ObjectId("", "gone")))
                .isEqualTo(new Detection(new ObjectId("", "gone"), 3, null));
        assertThat(state.keys.resolve("own key".getBytes(UTF_8))).isEqualTo(new ObjectId("", "salt"));
        assertThat(state.progress().offsets()).isEqualTo(Map.of(0, 35L));
        assertThat(state.progress().deadLetters()).isEqualTo(Map.of("malformed", 1L));
        assertThat(state.committed().histories().get("main").points())
                .hasSize(2)
                .last()
                .isEqualTo(
                        new History.Point(4, 1_797_752_816_000L, 33, Map.of("omega_m", List.of(0.25f, 0.375f, 0.5f))));
    }

    @Test
    void thePosteriorsOfFormatOneResumeWithoutRefitting() throws IOException {
        state.apply(sample());
        Engine resumed = new Engine(ANALYSES, Engine.sampler(128, 1), state.catalog, state.checkpoints());

        assertThat(state.checkpoints()).containsOnlyKeys("main", "main/quadratic", "good");
        assertThat(resumed.rebuilds).isEmpty();
        assertThat(state.committed().reports()).hasSize(2).allMatch(Report::hasSamples);
        for (int i = 0; i < 2; i++) {
            JsonNode stored = state.committed().reports().get(i).estimate();
            JsonNode current = resumed.reports().get(i).estimate();
            assertThat(number(current, "/n")).isEqualTo(number(stored, "/n"));
            assertThat(mean(current, "omega_m")).isCloseTo(mean(stored, "omega_m"), within(1e-4));
            assertThat(number(current, "/logEvidence")).isCloseTo(number(stored, "/logEvidence"), within(1e-3));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | progress   | {}   | is in state format '2'
              | progress   | {}   | has no beams-format header
            1 | object/a/b | {    | is damaged
            1 | progress   | null | is damaged
            1 | progress   | {}   | is damaged
            1 | novelty    | {}   | unknown key
            """)
    void aRecordThatCannotBeReadIsRefused(String version, String key, String value, String message) {
        ConsumerRecord<byte[], byte[]> record = record(key, value);
        if (version != null) {
            record.headers().add("beams-format", version.getBytes(UTF_8));
        }

        assertThatExceptionOfType(RefusalException.class)
                .isThrownBy(() -> state.apply(List.of(record)))
                .withMessageContaining(message);
    }

    @Property(seed = "11", tries = 1000)
    void noDamagedByteCrashesTheReader(
            @ForAll @IntRange(max = 1000) int which, @ForAll @IntRange(max = 400) int where, @ForAll byte replacement)
            throws IOException {
        List<ConsumerRecord<byte[], byte[]>> records = sample();
        byte[] value = records.get(which % records.size()).value();
        value[where % value.length] = replacement;
        try {
            state.apply(records);
            assertThat(state.catalog.size()).isGreaterThanOrEqualTo(33);
        } catch (RefusalException refusal) {
            assertThat(refusal).hasMessageContaining("is damaged");
        }
    }

    private static List<ConsumerRecord<byte[], byte[]>> sample() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/state-format-1.jsonl")).stream()
                .map(Json::parse)
                .map(line -> {
                    ConsumerRecord<byte[], byte[]> record = record(
                            line.path("key").asText(), line.path("payload").asText());
                    JsonNode headers = line.path("headers");
                    for (int i = 0; i < headers.size(); i += 2) {
                        record.headers()
                                .add(
                                        headers.get(i).asText(),
                                        headers.get(i + 1).asText().getBytes(UTF_8));
                    }
                    return record;
                })
                .toList();
    }

    private static ConsumerRecord<byte[], byte[]> record(String key, String value) {
        return new ConsumerRecord<>("beams.state", 0, 0, key.getBytes(UTF_8), value.getBytes(UTF_8));
    }
}
