package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.ObservationTable;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Goes through every field of an observation, so that none can be lost between an alert or a table and its detection. */
class EveryObservedFieldTest {
    private final ObjectNode message =
            Json.MAPPER.createObjectNode().put("id", "a").put("survey", "S");

    EveryObservedFieldTest() {
        Random random = new Random(33);
        for (Field field : Field.OBSERVED) {
            if (field.isNumeric()) {
                message.put(
                        field.toString(),
                        random.nextDouble(
                                field.observedRange().least(),
                                field.observedRange().greatest()));
            } else {
                message.put(
                        field.toString(),
                        field.choices().isEmpty() ? "deep" : field.choices().get(0));
            }
        }
        message.put("zFrame", "cmb").put("z", 0.2).put("zHel", 0.201);
    }

    @Test
    void eachIsWrittenAsItWasRead() throws Exception {
        Observation read = Observation.read(message.toString().getBytes(UTF_8));

        Schemas.assertConforms("observation", message);
        assertThat(Json.parse(read.toJson())).isEqualTo(message);
        assertThat(ObservationJson.JSON.readValue(read.toJson(), Observation.class))
                .isEqualTo(read);
    }

    @Test
    void aFieldThatALaterReleasePassesOnIsNotLostInSilence() {
        assertThatIOException()
                .isThrownBy(() ->
                        ObservationJson.JSON.readValue(message.put("novel", 1).toString(), Observation.class))
                .withMessageContaining("novel");
    }

    @Test
    void eachThatADetectionHasReachesIt(@TempDir Path folder) {
        try (Assembly assembly = Assembly.inMemory(folder)) {
            JsonNode sent = assembly.send(message.toString()).settle().get(0);

            assertThat(Field.OBSERVED.stream().filter(Field.ALL::contains))
                    .allSatisfy(field -> assertThat(sent.path(field.toString()))
                            .as("%s", field)
                            .isEqualTo(message.path(field.toString())));
        }
    }

    @Test
    void aProfileCanMapEach(@TempDir Path folder) throws Exception {
        StringBuilder profile = new StringBuilder(
                "survey: S\nframing: json\nid: id\nredshift: {z: z, zErr: zErr, zHel: zHel, kind: spectroscopic, frame: cmb}\n");
        Field.OBSERVED.stream()
                .filter(field -> !field.isOfRedshift())
                .forEach(field -> profile.append(field + ": " + field + "\n"));
        AlertDecoder decoder = new AlertDecoder(
                Files.writeString(folder.resolve("p.yaml"), profile).toString(), null, null);

        assertThat(Json.parse(decoder.decode(null, message.toString().getBytes(UTF_8))
                        .get(0)
                        .toJson()))
                .isEqualTo(message);
    }

    @Test
    void loadReadsEachUnderAnyOfItsNames() throws Exception {
        for (Field field : Field.LOADED) {
            for (String name : field.columnNames()) {
                String text = "id,survey,%s\na,S,%s\n"
                        .formatted(name, message.path(field.toString()).asText());
                PlainTable table = PlainTable.read(
                        "t", new ByteArrayInputStream(text.getBytes(UTF_8)), ObservationTable.COLUMNS, warning -> {});
                JsonNode loaded =
                        Json.parse(ObservationTable.read(table, null).get(0).toJson());

                assertThat(loaded.path(field == Field.Z_HEL ? "z" : field.toString()))
                        .as(name)
                        .isEqualTo(message.path(field.toString()));
            }
        }
    }

    @Test
    @SuppressWarnings("deprecation")
    void theReleasedConstructorPutsEachValueInItsPlace() {
        Observation made = new Observation(
                "a",
                "S",
                "s",
                1.0,
                2L,
                3.0,
                4.0,
                5.0,
                6.0,
                7.0,
                "photometric",
                "cmb",
                8.0,
                9.0,
                0.5,
                "Ia",
                10.0,
                11.0,
                List.of(),
                "deep");

        assertThat(List.of(
                        made.mjd(),
                        made.ra(),
                        made.dec(),
                        made.z(),
                        made.zErr(),
                        made.zHel(),
                        made.mwebv(),
                        made.hostLogMass(),
                        made.pIa(),
                        made.mu(),
                        made.muErr()))
                .containsExactly(1.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 0.5, 10.0, 11.0);
        assertThat(List.of(made.zKind(), made.zFrame(), made.confirmed(), made.subsurvey()))
                .containsExactly("photometric", "cmb", "Ia", "deep");
    }
}
