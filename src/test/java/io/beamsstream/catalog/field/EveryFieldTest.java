package io.beamsstream.catalog.field;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.survey.AvroDetections;
import io.beamsstream.testing.AvroMessages;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Goes through every row of the table of fields, so that no codec can leave one out. */
class EveryFieldTest {
    private static final Schema AVRO = AvroMessages.schema(Path.of("schemas", "detection.avsc"));

    @Property(seed = "31", tries = 50)
    void everyNumberSurvivesJsonAvroTheCatalogueAndPacking(@ForAll long seed) throws Exception {
        Map<Field, Double> values = values(new Random(seed));
        ObjectNode message = Json.MAPPER.createObjectNode().put("id", "a");
        values.forEach((field, value) ->
                (field.isInSaltFit() ? message.withObjectProperty("salt") : message).put(field.toString(), value));
        Detection read = Detections.parse(message.toString());
        Catalog catalog = new Catalog(Set.of());
        ByteBuffer packed = ByteBuffer.allocate(1000);
        catalog.pack(catalog.put(read), packed);
        Catalog unpacked = new Catalog(Set.of());
        unpacked.unpack(packed.flip());
        byte[] avro = AvroMessages.bare(AVRO, Json.MAPPER.convertValue(message, Map.class));

        Schemas.assertConforms("detection", message);
        assertThat(Json.parse(DetectionJson.write(read))).isEqualTo(message);
        assertThat(List.of(catalog.at(0), unpacked.at(0), AvroDetections.readEitherForm(avro, false)))
                .containsOnly(read);
        for (Field field : Field.NUMBERS) {
            for (String alias : field.aliases()) {
                assertThat((Double) unpacked.at(0).measurement().valueOf(alias))
                        .as(alias)
                        .isEqualTo(values.getOrDefault(field, Double.NaN));
            }
        }
    }

    @Test
    void aTableMayGiveEveryNumberUnderAnyOfItsNames() throws Exception {
        Random random = new Random(32);
        for (Field field : Field.NUMBERS) {
            for (String name : field.columnNames()) {
                Map<Field, Double> values = values(random);
                values.put(field, valueOf(field, random));
                StringJoiner header = new StringJoiner(",").add("id");
                StringJoiner row = new StringJoiner(",").add("a");
                values.forEach((each, value) -> {
                    header.add(each == field ? name : each.toString());
                    row.add(value.toString());
                });
                TableOptions options =
                        new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NOT_NEEDED, false, false);
                Table table = Table.read(
                        "t", new ByteArrayInputStream((header + "\n" + row).getBytes(UTF_8)), options, warning -> {});

                assertThat(table.detections().get(0).measurement().get(field))
                        .as(name)
                        .isEqualTo(values.get(field));
            }
        }
    }

    @Test
    void noTwoFieldsShareAName() {
        assertThat(Stream.of(Field.values())
                        .flatMap(field -> field.headerNames().stream())
                        .map(Field::normalise))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyNumberSinceTheFirstReleaseIsLenient() {
        assertThat(Field.NUMBERS.stream()
                        .filter(field -> !field.isLenient())
                        .map(Field::toString)
                        .collect(Collectors.joining(" ")))
                .as("snapshots store these by position, and any other name was once free for senders to use")
                .isEqualTo(
                        "mjd z zErr zHel mu muErr muBias pIa hostLogMass x0 x0Err x1 x1Err c cErr covX1C covX1X0 covCX0");
    }

    @Test
    void aLenientFieldRefusesNothingAndCutsStillFindWhatItCannotTake() {
        for (Field field : Field.LENIENT) {
            double beyond = field.range().greatest() + 1;
            for (String name : Stream.concat(Stream.of(field.toString()), field.aliases().stream())
                    .toList()) {
                for (String value :
                        List.of("" + beyond, "-999", "'12:30:01'", "[1]", "{}", "true", "NaN", "Infinity")) {
                    Detection read =
                            Detections.parse("{'id':'a','z':0.1,'mu':38,'muErr':0.1,'%s':%s}".formatted(name, value));

                    assertThat(read.measurement().get(field)).isNaN();
                    assertThat((Double) read.measurement().valueOf(name))
                            .isEqualTo((Double) (value.equals("" + beyond) ? beyond : Double.NaN));
                    assertThat(Detections.edit(read, unchanged -> {})).isEqualTo(read);
                }
            }
        }
    }

    @Test
    void theDocsNameEveryField() throws IOException {
        String input = Files.readString(Path.of("docs", "input.md"));
        String alerts = Files.readString(Path.of("docs", "alerts.md"));

        assertThat(Field.ALL).allSatisfy(field -> assertThat(input).contains("`" + field + "`"));
        assertThat(Field.LOADED).allSatisfy(field -> assertThat(alerts).contains("`" + field + "`"));
    }

    /** All that a detection needs, and about half of the rest. */
    private static Map<Field, Double> values(Random random) {
        Map<Field, Double> values = new EnumMap<>(Field.class);
        for (Field field : Field.NUMBERS) {
            if (field.isInSaltFit()
                    || Set.of(Field.Z, Field.MU, Field.MU_ERR).contains(field)
                    || random.nextBoolean()) {
                values.put(field, valueOf(field, random));
            }
        }
        return values;
    }

    /** A distance suits its redshift, so that no table is moved to another zero point. */
    private static double valueOf(Field field, Random random) {
        return switch (field) {
            case Z -> random.nextDouble(0.4, 0.6);
            case MU -> random.nextDouble(42, 43);
            default -> random.nextDouble(field.range().least(), field.range().greatest());
        };
    }
}
