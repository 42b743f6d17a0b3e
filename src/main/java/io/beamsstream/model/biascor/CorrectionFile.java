package io.beamsstream.model.biascor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import java.io.IOException;
import java.util.List;

/** A bias correction as JSON. */
@Internal
public final class CorrectionFile {
    private static final String FORMAT = "beams-biascor";
    private static final int VERSION = 1;

    /** Several times what the most subsurveys take. */
    static final int MAX_BYTES = 16 << 20;

    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .withConfigOverride(
                    MembershipCalibration.class, type -> type.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.SET)))
            .build();

    private CorrectionFile() {}

    public static String write(BiasCorrection correction) throws IOException {
        ObjectNode json = JSON.createObjectNode().put("format", FORMAT).put("version", VERSION);
        return JSON.writerWithDefaultPrettyPrinter()
                .writeValueAsString(json.setAll(JSON.<ObjectNode>valueToTree(correction)));
    }

    /** Of its numbers, whatever their layout. */
    static String digest(BiasCorrection correction) throws IOException {
        return Sha256.of(
                JSON.writer().with(JsonNodeFeature.WRITE_PROPERTIES_SORTED).writeValueAsString(correction));
    }

    /** Tells one from a table. Zero bytes are passed over, as a shell that writes UTF-16 leaves them. */
    static boolean isOne(byte[] content) {
        return new String(content, ISO_8859_1).replace("\0", "").contains('"' + FORMAT + '"');
    }

    public static BiasCorrection read(byte[] content) throws TableException {
        try {
            if (!(JSON.readTree(content) instanceof ObjectNode json)
                    || !json.path("format").asText().equals(FORMAT)) {
                throw new TableException("this is not what beams biascor writes");
            }
            if (json.path("version").asInt() != VERSION) {
                throw new TableException("this bias correction is of version %s, and this release reads version %d"
                        .formatted(UserText.quote(json.path("version").asText()), VERSION));
            }
            return JSON.treeToValue(json.remove(List.of("format", "version")), BiasCorrection.class);
        } catch (IOException e) {
            String fault = e instanceof JsonProcessingException parsing ? parsing.getOriginalMessage() : e.getMessage();
            throw new TableException(
                    "this bias correction is damaged, so make it again: " + UserText.printable(String.valueOf(fault)));
        }
    }
}
