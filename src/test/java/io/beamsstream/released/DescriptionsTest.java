package io.beamsstream.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.beamsstream.testing.Deployment;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Holds the published descriptions to what was released. Other tests hold the product to the descriptions. */
class DescriptionsTest {
    private static final List<String> MESSAGES =
            List.of("contaminants", "dead-letter", "detection", "estimate", "membership", "observation");

    private final List<String> lines = new ArrayList<>();

    @Test
    void everyReleasedMessageFieldIsStillThereWithItsType() throws IOException {
        for (String message : MESSAGES) {
            JsonNode schema = read("schemas/" + message + ".schema.json");
            addFields(message + " ", schema, schema);
            addFields(message + ".avsc ", new Schema.Parser().parse(new File("schemas", message + ".avsc")));
        }

        Released.assertStillOffered("message-fields", lines);
    }

    @Test
    void everyReleasedRouteIsStillThereWithItsParametersAndFields() throws IOException {
        JsonNode api = read("src/main/resources/META-INF/openapi.yaml");
        for (Map.Entry<String, JsonNode> route : api.path("paths").properties()) {
            JsonNode get = route.getValue().path("get");
            for (JsonNode reference : get.path("parameters")) {
                JsonNode parameter = resolved(reference, api);
                addFields(route.getKey() + " takes " + parameter.path("name").asText(), parameter.path("schema"), api);
            }
            get.at("/responses/200/content").properties().forEach(content -> {
                lines.add(route.getKey() + " gives " + content.getKey());
                addFields(route.getKey() + " gives ", content.getValue().path("schema"), api);
            });
        }

        Released.assertStillOffered("routes", lines);
    }

    @Test
    void everyReleasedTopicAndValueOfTheChartIsStillThere() throws IOException {
        Deployment.chartTopics().fieldNames().forEachRemaining(topic -> lines.add("topic " + topic));
        JsonNode values = read("helm/beams-stream/values.schema.json");
        addFields("value ", values, values);

        Released.assertStillOffered("chart", lines);
    }

    private void addFields(String path, JsonNode reference, JsonNode root) {
        JsonNode schema = resolved(reference, root);
        for (String keyword : List.of("type", "enum", "$ref")) {
            JsonNode value = schema.path(keyword);
            (value.isTextual() ? List.of(value) : value).forEach(each -> lines.add(path + " " + each.asText()));
        }
        schema.path("properties")
                .properties()
                .forEach(field -> addFields(path + "/" + field.getKey(), field.getValue(), root));
        for (String keyword : List.of("items", "additionalProperties")) {
            if (schema.path(keyword).isObject()) {
                addFields(path + "/*", schema.path(keyword), root);
            }
        }
        for (String keyword : List.of("allOf", "anyOf", "oneOf", "patternProperties")) {
            String below = keyword.endsWith("Of") ? path : path + "/*";
            schema.path(keyword).forEach(choice -> addFields(below, choice, root));
        }
    }

    private void addFields(String path, Schema schema) {
        switch (schema.getType()) {
            case RECORD -> schema.getFields().forEach(field -> addFields(path + "/" + field.name(), field.schema()));
            case UNION -> schema.getTypes().forEach(choice -> addFields(path, choice));
            case ARRAY -> addFields(path + "/*", schema.getElementType());
            case MAP -> addFields(path + "/*", schema.getValueType());
            case NULL -> {}
            default -> lines.add(path + " " + schema.getType().getName());
        }
    }

    private static JsonNode resolved(JsonNode node, JsonNode root) {
        String reference = node.path("$ref").asText();
        return reference.startsWith("#") ? resolved(root.at(reference.substring(1)), root) : node;
    }

    private static JsonNode read(String file) throws IOException {
        return new YAMLMapper().readTree(new File(file));
    }
}
