package io.beamsstream.survey.profile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.avro.Projection;
import java.util.List;

/** A profile's tests of an alert or an epoch, of which any one is enough. None holds for a value that is missing. */
final class Conditions {
    private static final List<String> COMPARISONS = List.of("is", "isNot", "above", "below");

    /** A limit that is not given is NaN. */
    private record Condition(Mapping value, List<JsonNode> is, List<JsonNode> isNot, double above, double below) {
        boolean holdsFor(JsonNode record) throws InvalidDetectionException {
            JsonNode found = value.find(record);
            if (found.isMissingNode()) {
                return false;
            }
            if (is.isEmpty() && isNot.isEmpty() && Double.isNaN(above) && Double.isNaN(below)) {
                return isSet(found);
            }
            return (is.isEmpty() || isAmong(found, is))
                    && !isAmong(found, isNot)
                    && (Double.isNaN(above) || value.numberOf(found) > above)
                    && (Double.isNaN(below) || value.numberOf(found) < below);
        }
    }

    private final List<Condition> conditions;

    /** @param spec a path, a value's block with comparisons, or a list of those; missing for none */
    Conditions(JsonNode spec) {
        conditions = ProfileFile.items(spec).stream().map(Conditions::condition).toList();
    }

    void project(List<String> prefix, Projection projection) {
        conditions.forEach(condition -> condition.value.project(prefix, projection));
    }

    boolean holdFor(JsonNode record) throws InvalidDetectionException {
        for (Condition condition : conditions) {
            if (condition.holdsFor(record)) {
                return true;
            }
        }
        return false;
    }

    private static Condition condition(JsonNode spec) {
        if (!spec.isTextual() && !spec.isObject()) {
            throw new IllegalArgumentException(
                    "a condition is a path, or a block with a path and any of " + COMPARISONS + ", not " + spec);
        }
        return new Condition(
                new Mapping(spec instanceof ObjectNode block ? block.deepCopy().remove(COMPARISONS) : spec, true),
                ProfileFile.items(spec.path("is")),
                ProfileFile.items(spec.path("isNot")),
                ProfileFile.number(spec, "above", Double.NaN),
                ProfileFile.number(spec, "below", Double.NaN));
    }

    private static boolean isSet(JsonNode flag) {
        if (flag.isBoolean()) {
            return flag.booleanValue();
        }
        return flag.asDouble(1) != 0 && !flag.asText().equalsIgnoreCase("false");
    }

    /** Whole numbers are compared as text, since ids pass 2^53. */
    private static boolean isAmong(JsonNode value, List<JsonNode> listed) {
        return listed.stream()
                .anyMatch(each -> each.asText().equals(value.asText())
                        || ((each.isFloatingPointNumber() || value.isFloatingPointNumber())
                                && each.asDouble(Double.NaN) == value.asDouble(Double.NaN)));
    }
}
