package io.beamsstream.catalog.field;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The schemas' numbers and words come from the table of fields. Their order, which Avro data depends on, and their nested parts
 * come from the files as they are, and a new field goes at the end.
 */
class GeneratedSchemasTest {
    private static final String ADVICE =
            "regenerate it with ./mvnw -Dquick test -Dtest=GeneratedSchemasTest -Dschemas.write";
    private static final int WIDTH = 160;

    @ParameterizedTest
    @ValueSource(strings = {"detection.avsc", "detection.schema.json", "observation.avsc", "observation.schema.json"})
    void theSchemaFollowsTheTable(String name) throws IOException {
        Path file = Path.of("schemas", name);
        boolean observed = name.startsWith("observation");
        JsonNode schema = Json.parse(Files.readString(file));
        for (Field field : observed ? Field.OBSERVED : Field.ALL) {
            if (!field.isNumeric() && field.choices().isEmpty()) {
                assertThat(schema.toString()).as("%s is written by hand", field).contains("\"" + field + "\"");
            } else if (name.endsWith(".avsc")) {
                putAvro(schema, field, observed);
            } else {
                ((ObjectNode) schema.at(field.isInSaltFit() ? "/properties/salt/anyOf/0/properties" : "/properties"))
                        .set(field.toString(), described(field, observed));
            }
        }
        String text = print(schema, "") + "\n";
        if (System.getProperty("schemas.write") != null) {
            Files.writeString(file, text);
        }

        assertThat(Files.readString(file)).as(ADVICE).isEqualTo(text);
    }

    private static void putAvro(JsonNode schema, Field field, boolean observed) {
        ArrayNode fields = (ArrayNode) schema.path("fields");
        if (field.isInSaltFit()) {
            fields = (ArrayNode) fields.get(indexOf("salt", fields)).at("/type/1/fields");
        }
        ObjectNode entry = object().put("name", field.toString());
        String type = field.isNumeric() ? "double" : "string";
        if (isRequired(field)) {
            entry.put("type", type);
        } else {
            entry.putArray("type").add("null").add(type);
            entry.putNull("default");
        }
        if (!field.doc(observed).isEmpty()) {
            entry.put("doc", field.doc(observed));
        }
        int index = indexOf(field.toString(), fields);
        if (index < 0) {
            fields.add(entry);
        } else {
            fields.set(index, entry);
        }
    }

    private static ObjectNode described(Field field, boolean observed) {
        ObjectNode entry = object();
        if (!field.doc(observed).isEmpty()) {
            entry.put("description", field.doc(observed));
        }
        if (!field.isNumeric()) {
            field.choices().forEach(entry.putArray("enum")::add);
            if (observed) {
                return entry.put("type", "string");
            }
            entry.withArrayProperty("enum").addNull();
            return entry;
        }
        Field.Range range = observed ? field.observedRange() : field.range();
        ObjectNode number = object().put("type", "number");
        number.set("minimum", plain(range.least()));
        number.set("maximum", plain(range.greatest()));
        if (observed || isRequired(field)) {
            return entry.setAll(number);
        }
        entry.putArray("anyOf")
                .add(number)
                .add(
                        field.isLenient()
                                ? object().put("description", "Any other value is an extra field.")
                                : object().put("$ref", "#/definitions/absent"));
        return entry;
    }

    private static boolean isRequired(Field field) {
        return field.isInSaltFit() && !field.isZeroIfAbsent();
    }

    private static int indexOf(String name, ArrayNode fields) {
        return fields.valueStream()
                .map(field -> field.path("name").asText())
                .toList()
                .indexOf(name);
    }

    private static JsonNode plain(double number) {
        return number == Math.rint(number)
                ? JsonNodeFactory.instance.numberNode((long) number)
                : JsonNodeFactory.instance.numberNode(number);
    }

    private static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** Whatever fits on a line goes on one. */
    private static String print(JsonNode node, String indent) {
        if (!node.isContainerNode()) {
            return node.toString();
        }
        String deeper = indent + "  ";
        List<String> parts = node.isArray()
                ? node.valueStream().map(item -> print(item, deeper)).toList()
                : node.propertyStream()
                        .map(entry -> "\"" + entry.getKey() + "\": " + print(entry.getValue(), deeper))
                        .toList();
        String open = node.isArray() ? "[" : "{";
        String close = node.isArray() ? "]" : "}";
        String line = open + String.join(", ", parts) + close;
        return indent.length() + line.length() <= WIDTH && !line.contains("\n")
                ? line
                : open + "\n" + deeper + String.join(",\n" + deeper, parts) + "\n" + indent + close;
    }
}
