package io.beamsstream.analysis;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes JSON with no object mapper, which would take a twentieth of a fit to start. */
@Internal
public final class JsonText {
    private JsonText() {}

    public static String line(JsonNode json) {
        StringWriter text = new StringWriter();
        try (JsonParser tokens = json.traverse();
                JsonGenerator generator = new JsonFactory().createGenerator(text)) {
            tokens.nextToken();
            generator.copyCurrentStructure(tokens);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** From a number, a Boolean or text, or a list or a map of those. */
    public static JsonNode of(Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (value instanceof Map<?, ?> map) {
            ObjectNode object = nodes.objectNode();
            map.forEach((key, each) -> object.set(key.toString(), of(each)));
            return object;
        }
        if (value instanceof List<?> list) {
            return nodes.arrayNode().addAll(list.stream().map(JsonText::of).toList());
        }
        if (value instanceof Number number) {
            return number instanceof Double
                    ? nodes.numberNode(number.doubleValue())
                    : nodes.numberNode(number.longValue());
        }
        return value instanceof Boolean flag ? nodes.booleanNode(flag) : nodes.textNode(value.toString());
    }
}
