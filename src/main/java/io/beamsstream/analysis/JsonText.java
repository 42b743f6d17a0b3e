package io.beamsstream.analysis;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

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
}
