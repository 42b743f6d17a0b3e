package io.beamsstream.survey.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.Schema;

/**
 * Avro allows a union one map and one array, but fastavro writes more, and ALeRCE's schema has two maps. A record of one field
 * has the same bytes as that field, so each extra one is wrapped in a record for the parser, and unwrapped for reading.
 */
final class NonstandardUnions {
    private static final String WRAPPER = "beams_wrapper_";

    private NonstandardUnions() {}

    /** Changes a schema's JSON in place. Returns whether there was anything to change. */
    static boolean wrap(JsonNode schema) {
        boolean changed = false;
        for (JsonNode part : schema) {
            changed |= wrap(part);
        }
        Set<String> seen = new HashSet<>();
        for (int i = 0; schema instanceof ArrayNode union && i < union.size(); i++) {
            JsonNode choice = union.get(i);
            if ((choice.has("values") || choice.has("items"))
                    && !seen.add(choice.path("type").asText())) {
                ObjectNode wrapper = union.objectNode()
                        .put("type", "record")
                        .put("name", WRAPPER + UUID.randomUUID().toString().replace('-', '_'));
                wrapper.putArray("fields").addObject().put("name", "value").set("type", choice);
                union.set(i, wrapper);
                changed = true;
            }
        }
        return changed;
    }

    static Schema unwrap(Schema choice) {
        return choice.getType() == Schema.Type.RECORD
                        && choice.getName().startsWith(WRAPPER)
                        && choice.getFields().size() == 1
                ? choice.getFields().get(0).schema()
                : choice;
    }
}
