package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.stream.Collectors;

/** Each check of the fit and whether it passed, so that silence need not be taken for a pass. */
final class Verdicts {
    private final ArrayNode list;

    Verdicts(ObjectNode health) {
        list = health.putArray("checks");
    }

    void add(String name, boolean passed, String detail) {
        list.addObject().put("name", name).put("passed", passed).put("detail", detail);
    }

    /** Of the checks that have already described themselves. */
    void addFrom(JsonNode health) {
        JsonNode drift = health.path("drift");
        if (drift.has("window")) {
            add(
                    "Drift",
                    !drift.path("alarm").asBoolean(),
                    String.format(
                            Locale.ROOT,
                            "the last %d objects are %.1f sigma from the rest, and the alarm is at %.1f",
                            drift.path("window").asInt(),
                            drift.path("significance").asDouble(),
                            drift.path("threshold").asDouble()));
        }
        for (JsonNode subsurvey : health.path("subsurveys")) {
            String disagreeing = subsurvey
                    .path("disagrees")
                    .valueStream()
                    .map(JsonNode::asText)
                    .collect(Collectors.joining(" and "));
            if (!subsurvey.path("bins").isEmpty()) {
                add(
                        "Subsurvey " + subsurvey.path("name").asText(),
                        disagreeing.isEmpty(),
                        disagreeing.isEmpty()
                                ? "its residuals, stretches and colours follow the model"
                                : "it disagrees with the model in " + disagreeing);
            }
        }
    }
}
