package io.beamsstream.testing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

public final class Json {
    public static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    public static JsonNode parse(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static JsonNode parse(byte[] bytes) {
        return parse(new String(bytes, StandardCharsets.UTF_8));
    }

    /** Fails where the plain accessors would give zero. */
    public static double number(JsonNode json, String pointer) {
        if (!json.at(pointer).isNumber()) {
            throw new AssertionError("no number at " + pointer + " in " + json);
        }
        return json.at(pointer).asDouble();
    }

    public static double mean(JsonNode estimate, String parameter) {
        return number(estimate, "/parameters/" + parameter + "/mean");
    }

    public static double sd(JsonNode estimate, String parameter) {
        return number(estimate, "/parameters/" + parameter + "/sd");
    }

    /** How many standard deviations an estimate lies from a value. */
    public static double pull(JsonNode estimate, String parameter, double truth) {
        return (mean(estimate, parameter) - truth) / sd(estimate, parameter);
    }
}
