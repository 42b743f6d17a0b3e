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
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cli.Cli;
import io.beamsstream.stream.kafka.RefusalException;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first sample is a real service's state topic, compacted. Never edit a sample. */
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
    void theObjectsOfFormatOneAreRefittedUnderThePopulationLikelihood() throws IOException {
        state.apply(sample());

        Engine refitted = new Engine(
                Cli.analyses("--likelihood population --subsurvey=-=24 --contaminant none"),
                Engine.sampler(128, 1),
                state.catalog,
                state.checkpoints());

        assertThat(refitted.rebuilds).singleElement().asString().contains("likelihood=population");
        assertThat(number(refitted.estimate(), "/n"))
                .as("the one with a SALT fit")
                .isEqualTo(1);
        assertThat(number(refitted.estimate(), "/cut/no SALT fit")).isEqualTo(31);
        assertThat(number(refitted.estimate(), "/cut/redshift")).isEqualTo(1);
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

    @Test
    void aHistoryFromBeforeDigestsGoesOnUnlessTheSettingsHaveChanged() throws IOException {
        StoredState underACut = new StoredState(List.of(ANALYSES.get(0).with(Cuts.MAX_Z, 1.0)));
        state.apply(sample());
        underACut.apply(sample());

        assertThat(historyAfterAnotherEstimate(state, ANALYSES.get(0))).hasSize(3);
        assertThat(historyAfterAnotherEstimate(underACut, ANALYSES.get(0).with(Cuts.MAX_Z, 1.0)))
                .hasSize(1);
    }

    private static List<History.Point> historyAfterAnotherEstimate(StoredState stored, AnalysisSpec main) {
        Engine resumed = new Engine(List.of(main), Engine.sampler(128, 1), stored.catalog, stored.checkpoints());
        JsonNode estimate = resumed.inference
                .reports(5, Instant.parse("2030-01-01T00:00:00Z"))
                .get(0)
                .estimate();
        return stored.committed().histories().get("main").with(estimate).points();
    }

    @Test
    void shiftsAndBlindingOfFormatTwoOpenWholeAndAreMarkedAsThatFormat() throws IOException {
        state.apply(SavedRecords.text("state-format-2-shifts.jsonl"));
        StateFormat format = new StateFormat("state");

        assertThat(state.catalog.at(0)).isEqualTo(Detections.parse(SavedRecords.SHIFTED));
        assertThat(state.progress().blinding()).isEqualTo("5c1d0bded3dea7e0");
        assertThat(Stream.of(
                        format.object(state.catalog.at(0), null),
                        format.progress(state.progress()),
                        format.progress(Progress.NONE)))
                .map(SavedRecords::version)
                .containsExactly("2", "2", "1");
        assertThat(format.progress(Progress.NONE).value()).asString(UTF_8).doesNotContain("blinding");
    }

    @Test
    void soDoesAFitOverRedshift() throws IOException {
        state.apply(SavedRecords.text("state-format-2-redshift.jsonl"));

        assertThat(state.catalog.at(0)).isEqualTo(Detections.parse(SavedRecords.OVER_REDSHIFT));
        assertThat(state.catalog.at(0).measurement().redshiftFit().nodes()).hasSize(2);
        assertThat(SavedRecords.version(new StateFormat("state").object(state.catalog.at(0), null)))
                .isEqualTo("2");
    }

    @Test
    void aTablesFitThatFormatOneHeldAsExtraFieldsIsAFitAgain() throws IOException {
        state.apply(SavedRecords.text("state-format-1-table.jsonl"));

        Measurement whole = state.catalog.get(new ObjectId("10", "whole")).measurement();
        assertThat(whole.mu()).isEqualTo(40.5);
        assertThat(whole.salt()).isEqualTo(new SaltFit(1e-5, 2e-7, 0.5, 0.2, -0.05, 0.03, 1e-3, -1e-8, -2e-9));
        assertThat(whole.subsurvey()).isEqualTo("3");
        Measurement unusable = state.catalog.get(new ObjectId("10", "unusable")).measurement();
        assertThat(unusable.mu()).isEqualTo(41);
        assertThat(unusable.salt()).isNull();
    }

    @Test
    void formatTwoOpensWhole() throws IOException {
        state.apply(SavedRecords.text("state-format-2.jsonl"));

        assertThat(state.isWhole()).isTrue();
        assertThat(List.of(state.catalog.at(0), state.catalog.at(1)))
                .containsExactly(Detections.parse(SavedRecords.BOTH), Detections.parse(SavedRecords.DEEP));
        assertThat(state.keys.resolve("own key".getBytes(UTF_8))).isEqualTo(new ObjectId("DES", "both"));
        assertThat(state.committed().histories().get("main"))
                .isEqualTo(new History(
                        "model",
                        List.of(
                                new History.Point(1, 1000, 10, Map.of("x1_mean.deep", List.of(-1f, 0f, 1f))),
                                new History.Point(2, 2000, 20, Map.of("x1_mean.deep", List.of(0.25f, 0.5f, 0.75f))))));
    }

    /** In these messages # is a distance, and @ the fields of a fit. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1 | #
            1 | 'retracted':true,'subsurvey':'deep'
            1 | 'salt':{@}
            1 | #,@
            1 | #,@,'salt':{@}
            2 | #,'salt':{@}
            2 | #,@,'salt':{@,'covX1C':0.001}
            2 | #,'subsurvey':'deep'
            """)
    void onlyAnObjectThatFormatOneCannotHoldIsMarkedTwo(String version, String fields) {
        Detection detection = Detections.parse("{'id':'a','z':0.2,"
                + fields.replace("#", "'mu':40,'muErr':0.1")
                        .replace("@", "'x0':1e-5,'x0Err':1e-7,'x1':1,'x1Err':0.2,'c':0.1,'cErr':0.03")
                + "}");

        assertThat(SavedRecords.version(new StateFormat("state").object(detection, null)))
                .isEqualTo(version);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3 | progress   | {}   | is in state format '3'
              | progress   | {}   | has no beams-format header
            1 | object/a/b | {    | is damaged
            1 | progress   | null | is damaged
            1 | progress   | {}   | is damaged
            2 | history/a  | {}   | is damaged
            2 | points/a/0 | {}   | is damaged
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
        return SavedRecords.text("state-format-1.jsonl");
    }

    private static ConsumerRecord<byte[], byte[]> record(String key, String value) {
        return new ConsumerRecord<>("beams.state", 0, 0, key.getBytes(UTF_8), value.getBytes(UTF_8));
    }
}
