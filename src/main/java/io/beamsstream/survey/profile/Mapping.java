package io.beamsstream.survey.profile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.survey.avro.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a profile finds one value, and what it does to it. Of several sources, the first that has a value wins. */
final class Mapping {
    private static final Set<String> MISSING_WORDS = Set.of("", "nan", "none", "null");

    private static final double MJD_ORIGIN = 2_400_000.5;

    private record Source(
            @Nullable FieldPath path,
            JsonNode constant,
            List<JsonNode> missing,
            JsonNode map,
            double scale,
            double offset,
            @Nullable Mapping times) {}

    private final List<Source> sources = new ArrayList<>();

    /** A flux of -9 is a flux. */
    private final boolean hasSentinels;

    /** @param spec a path, a block of settings, a number, or a list of those; missing for no value at all */
    Mapping(JsonNode spec, boolean hasSentinels) {
        this.hasSentinels = hasSentinels;
        for (JsonNode item : ProfileFile.items(spec)) {
            if (item.isObject()) {
                ProfileFile.requireKnownKeys(item, "path", "value", "missing", "map", "scale", "offset", "times");
                if (item.has("path") == item.has("value")) {
                    throw new IllegalArgumentException("give either a path or a value in " + item);
                }
                if (item.has("map") && !item.path("map").isObject()) {
                    throw new IllegalArgumentException("map must be a block, such as {a: 1, b: 2}, in " + item);
                }
            }
            JsonNode path = item.isTextual() ? item : item.path("path");
            sources.add(new Source(
                    path.isMissingNode() ? null : new FieldPath(path.asText()),
                    item.isNumber() ? item : item.path("value"),
                    ProfileFile.items(item.path("missing")),
                    item.path("map"),
                    ProfileFile.number(item, "scale", 1),
                    ProfileFile.number(item, "offset", 0),
                    item.has("times") ? new Mapping(item.path("times"), true) : null));
        }
    }

    boolean isGiven() {
        return !sources.isEmpty();
    }

    void project(List<String> prefix, Projection projection) {
        for (Source source : sources) {
            if (source.path != null) {
                source.path.project(prefix, projection);
            }
            if (source.times != null) {
                source.times.project(prefix, projection);
            }
        }
    }

    /** Whether the message has such a field at all, be it null. */
    boolean isMentionedIn(JsonNode message) {
        return sources.stream()
                .anyMatch(source ->
                        source.path != null && !source.path.select(message).isEmpty());
    }

    @Nullable
    String text(JsonNode message) throws InvalidDetectionException {
        JsonNode value = find(message);
        return value.isMissingNode() ? null : value.asText();
    }

    @Nullable
    Double number(JsonNode message) throws InvalidDetectionException {
        JsonNode value = find(message);
        return value.isMissingNode() ? null : numberOf(value);
    }

    /** As an MJD. No MJD of an observation comes near a Julian date, so either may be given. */
    @Nullable
    Double date(JsonNode message) throws InvalidDetectionException {
        Double date = number(message);
        return date != null && date > MJD_ORIGIN ? Double.valueOf(date - MJD_ORIGIN) : date;
    }

    /** A missing node if there is no value. */
    JsonNode find(JsonNode message) throws InvalidDetectionException {
        for (Source source : sources) {
            for (JsonNode found : source.path == null ? List.of(source.constant) : source.path.select(message)) {
                JsonNode value = isMissing(found, source) ? MissingNode.getInstance() : convert(found, source, message);
                if (!value.isMissingNode()) {
                    return value;
                }
            }
        }
        return MissingNode.getInstance();
    }

    private JsonNode convert(JsonNode found, Source source, JsonNode message) throws InvalidDetectionException {
        if (found.isContainerNode()) {
            throw new InvalidDetectionException(
                    Reason.WRONG_TYPE, source.path + " is a record or a list, not a single value");
        }
        JsonNode value = source.map.isMissingNode() ? found : source.map.path(found.asText());
        if (value.isMissingNode() || (source.scale == 1 && source.offset == 0 && source.times == null)) {
            return value;
        }
        Double factor = source.times == null ? Double.valueOf(1) : source.times.number(message);
        return factor == null
                ? MissingNode.getInstance()
                : new DoubleNode(factor * (source.scale * numberOf(value) + source.offset));
    }

    private boolean isMissing(JsonNode value, Source source) {
        double number = value.isNumber() || (value.isTextual() && startsLikeANumber(value.asText()))
                ? value.asDouble(Double.MAX_VALUE)
                : Double.MAX_VALUE;
        if (value.isNull() || Double.isNaN(number) || (hasSentinels && Sentinels.isSentinel(number))) {
            return true;
        }
        for (JsonNode listed : source.missing) {
            if (listed.isNumber()
                    ? listed.asDouble() == number
                    : listed.asText().equals(value.asText())) {
                return true;
            }
        }
        return value.isTextual()
                && MISSING_WORDS.contains(value.asText().strip().toLowerCase(Locale.ROOT));
    }

    /** Failing to parse each band's name would cost an exception. */
    private static boolean startsLikeANumber(String text) {
        return !text.isEmpty() && !Character.isLetter(text.charAt(0));
    }

    /** Some brokers send numbers as text. */
    double numberOf(JsonNode value) throws InvalidDetectionException {
        double number = value.isBoolean() ? Double.NaN : value.asDouble(Double.NaN);
        if (Double.isNaN(number)) {
            throw new InvalidDetectionException(
                    Reason.WRONG_TYPE,
                    sources.get(0).path + " is " + UserText.quote(value.asText()) + ", not a number");
        }
        return number;
    }
}
