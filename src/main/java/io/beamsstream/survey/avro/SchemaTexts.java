package io.beamsstream.survey.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.beamsstream.Internal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Parses Avro schemas. Those that travel in every message are parsed once. */
@Internal
public final class SchemaTexts {
    /** Fink's largest is 100 KB. */
    private static final int MAX_BYTES = 1 << 20;

    private static final Cache<ByteBuffer, Schema> PARSED = Caffeine.newBuilder()
            .maximumWeight(4L * MAX_BYTES)
            .weigher((ByteBuffer text, Schema schema) -> text.remaining())
            .build();

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private SchemaTexts() {}

    public static Schema cached(byte[] text) throws IOException {
        if (text.length > MAX_BYTES) {
            throw new IOException("its schema is larger than " + MAX_BYTES + " bytes");
        }
        Schema schema = PARSED.getIfPresent(ByteBuffer.wrap(text));
        if (schema == null) {
            schema = parse(new String(text, UTF_8), List.of());
            PARSED.put(ByteBuffer.wrap(text), schema);
        }
        return schema;
    }

    /** Names and defaults go unchecked: surveys' schemas break those rules, and decoding needs neither. */
    public static Schema parse(String text, Collection<Schema> known) throws IOException {
        try {
            JsonNode tree = JSON.readTree(text);
            return new Schema.Parser(NameValidator.NO_VALIDATION)
                    .setValidateDefaults(false)
                    .addTypes(known)
                    .parse(NonstandardUnions.wrap(tree) ? tree.toString() : text);
        } catch (JsonProcessingException | RuntimeException | StackOverflowError anyOfAvrosMany) {
            throw new IOException("its schema is not valid Avro (" + anyOfAvrosMany.getMessage() + ")", anyOfAvrosMany);
        }
    }
}
