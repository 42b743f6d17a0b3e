package io.beamsstream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;

/** Holds messages to the published schemas. */
public final class Schemas {
    private static final Map<String, com.networknt.schema.Schema> JSON_SCHEMAS = new ConcurrentHashMap<>();

    private Schemas() {}

    /** Valid under both forms of the schema, with no field that the Avro form lacks. */
    public static void assertConforms(String message, JsonNode json) {
        assertThat(violations(message, json)).as("%s %s", message, json).isEmpty();
        Schema avro = new Schema.Parser().parse(read(message + ".avsc"));
        assertThat(GenericData.get().validate(avro, toAvro(json, avro)))
                .as("Avro form of %s", json)
                .isTrue();
    }

    public static List<String> violations(String message, JsonNode json) {
        return JSON_SCHEMAS
                .computeIfAbsent(
                        message,
                        name -> SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                                .getSchema(read(name + ".schema.json")))
                .validate(json)
                .stream()
                .map(Object::toString)
                .toList();
    }

    private static Object toAvro(JsonNode json, Schema schema) {
        return switch (schema.getType()) {
            case UNION -> toAvro(json, schema.getTypes().get(json.isNull() ? 0 : 1));
            case RECORD -> {
                GenericData.Record record = new GenericData.Record(schema);
                for (Map.Entry<String, JsonNode> property : json.properties()) {
                    Schema.Field field = schema.getField(property.getKey().replace('-', '_'));
                    assertThat(field)
                            .as("field %s of %s", property.getKey(), schema.getName())
                            .isNotNull();
                    record.put(field.pos(), toAvro(property.getValue(), field.schema()));
                }
                yield record;
            }
            case MAP -> {
                Map<String, Object> map = new HashMap<>();
                json.properties()
                        .forEach(entry -> map.put(entry.getKey(), toAvro(entry.getValue(), schema.getValueType())));
                yield map;
            }
            case ARRAY -> {
                List<Object> list = new ArrayList<>();
                json.forEach(item -> list.add(toAvro(item, schema.getElementType())));
                yield list;
            }
            case DOUBLE -> json.isNumber() ? json.doubleValue() : json;
            case LONG -> json.isIntegralNumber() ? json.longValue() : json;
            case BOOLEAN -> json.isBoolean() ? json.booleanValue() : json;
            default -> json.textValue();
        };
    }

    private static String read(String file) {
        try {
            return Files.readString(Path.of("schemas", file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
