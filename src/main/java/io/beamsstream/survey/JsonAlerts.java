package io.beamsstream.survey;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.survey.avro.AvroReader;
import io.beamsstream.survey.avro.Projection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads JSON alerts, one or several after each other, keeping only the projected fields. */
final class JsonAlerts {
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(64).build())
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .build());

    private final JsonParser parser;
    private int keptLeft = AvroReader.MAX_KEPT_VALUES;

    private JsonAlerts(JsonParser parser) {
        this.parser = parser;
    }

    static List<JsonNode> read(byte[] bytes, Projection wanted) throws IOException {
        try (JsonParser parser = JSON.createParser(bytes)) {
            JsonAlerts reader = new JsonAlerts(parser);
            List<JsonNode> alerts = new ArrayList<>();
            while (parser.nextToken() == JsonToken.START_OBJECT) {
                alerts.add(reader.value(wanted));
            }
            if (alerts.isEmpty() || parser.hasCurrentToken()) {
                throw new IOException("it is not a JSON object");
            }
            return alerts;
        } catch (JsonProcessingException e) {
            throw new IOException("broken JSON: " + e.getOriginalMessage(), e);
        }
    }

    private JsonNode value(Projection wanted) throws IOException {
        if (--keptLeft < 0) {
            throw new IOException("it has more values than any alert has");
        }
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            ArrayNode array = JSON.createArrayNode();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                array.add(value(wanted));
            }
            return array;
        }
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            return scalar();
        }
        ObjectNode object = JSON.createObjectNode();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            Projection child = wanted.child(name);
            parser.nextToken();
            if (child == null) {
                parser.skipChildren();
            } else {
                object.set(name, value(child));
            }
        }
        return object;
    }

    private JsonNode scalar() throws IOException {
        var nodes = JSON.getNodeFactory();
        return switch (parser.currentToken()) {
            case VALUE_NUMBER_INT -> nodes.numberNode(parser.getBigIntegerValue());
            case VALUE_NUMBER_FLOAT -> nodes.numberNode(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> nodes.booleanNode(parser.getBooleanValue());
            case VALUE_STRING -> nodes.textNode(parser.getText());
            default -> nodes.nullNode();
        };
    }
}
