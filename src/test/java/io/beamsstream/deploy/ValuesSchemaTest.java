package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.beamsstream.cli.Main;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Keeps the chart's schema equal to the options and the data sets. With -Dupdate it rewrites the schema. */
class ValuesSchemaTest {
    private static final Path SCHEMA = Chart.FOLDER.resolve("values.schema.json");
    private static final Map<String, CommandLine> COMMANDS = Main.parser().getSubcommands();

    @Test
    void theSchemaHasEveryKeyWithItsValues() throws IOException {
        ObjectNode schema = (ObjectNode) Json.parse(Files.readString(SCHEMA));
        ObjectNode definitions = schema.withObjectProperty("definitions");
        ArrayNode sets = definitions.putObject("dataSet").putArray("enum");
        Stream.of(DataSet.values()).forEach(set -> sets.add(set.toString()));
        ObjectNode config =
                definitions.putObject("config").put("type", "object").put("additionalProperties", false);
        config.putObject("patternProperties").set("^(kafka|source\\.[a-z0-9]+\\.(kafka|registry))\\.", anyValue());
        Map<String, JsonNode> keys = new TreeMap<>();
        // A file may hold the keys of other commands too.
        COMMANDS.values().stream()
                .filter(command -> command.getCommandSpec().defaultValueProvider() != null)
                .flatMap(ValuesSchemaTest::options)
                .forEach(option -> keys.put(keyOf(option), anyValue()));
        options(COMMANDS.get("serve")).forEach(option -> keys.put(keyOf(option), valuesOf(option)));
        config.putObject("properties").setAll(keys);
        if (System.getProperty("update") != null) {
            Files.writeString(SCHEMA, layOut(schema, "") + "\n");
        }

        assertThat(Json.parse(Files.readString(SCHEMA)))
                .as("run ./mvnw test -Dtest=ValuesSchemaTest -Dupdate")
                .isEqualTo(schema);
    }

    @Test
    void aListIsJoinedByItsOptionsOwnSeparator() throws IOException {
        String helpers = Files.readString(Chart.FOLDER.resolve("templates/_helpers.tpl"));

        assertThat(helpers)
                .contains(options(COMMANDS.get("serve"))
                        .filter(option -> option.splitRegex().equals(",")
                                || option.paramLabel().matches("[A-Z]+,[A-Z]+"))
                        .map(option -> '"' + keyOf(option) + '"')
                        .sorted()
                        .collect(Collectors.joining(" ", "(list ", ")")));
    }

    private static Stream<OptionSpec> options(CommandLine command) {
        return command.getCommandSpec().options().stream()
                .filter(option -> !option.usageHelp() && !option.versionHelp());
    }

    private static String keyOf(OptionSpec option) {
        return option.longestName().substring(2);
    }

    private static ObjectNode anyValue() {
        return Json.MAPPER.createObjectNode().put("$ref", "#/definitions/value");
    }

    private static ObjectNode valuesOf(OptionSpec option) {
        Object byDefault = option.userObject() instanceof Setting<?> setting ? setting.byDefault : null;
        Class<?> type = MethodType.methodType(byDefault instanceof Number ? byDefault.getClass() : option.type())
                .wrap()
                .returnType();
        List<String> choices = option.userObject() instanceof Setting<?> setting
                ? setting.syntax.choices()
                : option.auxiliaryTypes()[0].isEnum()
                        ? Stream.of(option.auxiliaryTypes()[0].getEnumConstants())
                                .map(String::valueOf)
                                .toList()
                        : List.of();
        if (!choices.isEmpty()) {
            return option.isMultiValue() ? anyValueWithItems(oneOf(choices)) : oneOf(choices);
        }
        String kind = type == Boolean.class
                ? "flag"
                : type == Integer.class || type == Long.class ? "count" : type == Double.class ? "number" : "value";
        return Json.MAPPER.createObjectNode().put("$ref", "#/definitions/" + kind);
    }

    private static ObjectNode anyValueWithItems(ObjectNode items) {
        ObjectNode list = Json.MAPPER.createObjectNode();
        list.putArray("type").add("string").add("array");
        return list.set("items", items);
    }

    /** The options take any case, and a blank for the default. The plain list is what Helm then shows for a mistake. */
    private static ObjectNode oneOf(List<String> choices) {
        ObjectNode schema = Json.MAPPER.createObjectNode();
        String anyCase = Pattern.compile("[a-z]")
                .matcher(String.join("|", choices))
                .replaceAll(letter -> "[" + letter.group() + letter.group().toUpperCase(Locale.ROOT) + "]");
        schema.putObject("if").put("type", "string").put("pattern", "^ *(" + anyCase + ")? *$");
        choices.forEach(schema.putObject("else").putArray("enum")::add);
        return schema;
    }

    /** An object takes one line if it fits. */
    private static String layOut(JsonNode node, String indent) {
        String inner = indent + "  ";
        if (node.isArray()) {
            return node.valueStream().map(each -> layOut(each, inner)).collect(Collectors.joining(", ", "[", "]"));
        }
        List<String> fields = node.propertyStream()
                .map(field -> TextNode.valueOf(field.getKey()) + ": " + layOut(field.getValue(), inner))
                .toList();
        String line = "{" + String.join(", ", fields) + "}";
        return !node.isObject()
                ? node.toString()
                : line.length() + indent.length() < 110 && !line.contains("\n")
                        ? line
                        : "{\n" + inner + String.join(",\n" + inner, fields) + "\n" + indent + "}";
    }
}
