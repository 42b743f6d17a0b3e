package io.beamsstream.survey.profile;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Finds a profile's YAML, and checks its shape. A mistake raises {@link IllegalArgumentException}. */
@Internal
public final class ProfileFile {
    static final List<String> BUILT_IN = List.of(
            "rubin",
            "ztf",
            "fink-rubin",
            "fink-ztf",
            "elasticc",
            "alerce",
            "lasair",
            "ampel",
            "babamul-rubin",
            "babamul-ztf");

    private static final ObjectMapper YAML = YAMLMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private ProfileFile() {}

    public static Profile load(String name) throws IOException {
        if (!BUILT_IN.contains(name) && !Files.isRegularFile(Path.of(name))) {
            throw new IllegalArgumentException(
                    "the profile " + UserText.quote(name) + " is neither a file nor one of " + BUILT_IN);
        }
        try {
            return new Profile(read(name));
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("profile " + name + " is not valid YAML: " + e.getOriginalMessage(), e);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("profile " + name + ": " + e.getMessage(), e);
        }
    }

    /** A list's items, a single value as a list of one, and nothing for none. */
    static List<JsonNode> items(JsonNode node) {
        return node.isArray()
                ? node.valueStream().toList()
                : node.isMissingNode() || node.isNull() ? List.of() : List.of(node);
    }

    static void requireKnownKeys(JsonNode block, String... known) {
        if (!block.isObject()) {
            throw new IllegalArgumentException(
                    "expected a block with some of " + List.of(known) + ", not " + UserText.quote(block.toString()));
        }
        block.fieldNames().forEachRemaining(key -> {
            if (!List.of(known).contains(key)) {
                throw new IllegalArgumentException(
                        "the key " + UserText.quote(key) + " is not one of " + List.of(known));
            }
        });
    }

    static String choice(JsonNode block, String key, List<String> choices) {
        if (!choices.contains(block.path(key).asText())) {
            throw new IllegalArgumentException(key + " must be one of " + choices);
        }
        return block.path(key).asText();
    }

    static double number(JsonNode block, String key, double ifAbsent) {
        if (block.has(key) && !block.path(key).isNumber()) {
            throw new IllegalArgumentException(key + " must be a number");
        }
        return block.path(key).asDouble(ifAbsent);
    }

    /** With the top-level keys of the built-in profile that it extends, where it has none of its own. */
    private static JsonNode read(String name) throws IOException {
        try (InputStream text = BUILT_IN.contains(name)
                ? Objects.requireNonNull(ProfileFile.class.getResourceAsStream("/profiles/" + name + ".yaml"))
                : Files.newInputStream(Path.of(name))) {
            JsonNode own = YAML.readTree(text);
            if (own instanceof ObjectNode settings && own.has("extends")) {
                return ((ObjectNode) read(choice(own, "extends", BUILT_IN)))
                        .setAll(settings.<ObjectNode>without("extends"));
            }
            return own;
        }
    }
}
