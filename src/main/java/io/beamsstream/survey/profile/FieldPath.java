package io.beamsstream.survey.profile;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.UserText;
import io.beamsstream.survey.avro.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A way into a message, such as {@code classifications[classId=2222].probability}. It visits every item of an array. */
final class FieldPath {
    private static final Pattern STEP =
            Pattern.compile("\\G([^.\\[\\]]+)(?:\\[([^=\\[\\]]+)=([^\\[\\]]*)])?(?:\\.(?=.)|$)");

    private record Step(
            String name,
            @Nullable String filterField,
            @Nullable String filterValue) {
        boolean admits(JsonNode item) {
            return filterField == null || item.path(filterField).asText().equals(filterValue);
        }
    }

    private final List<Step> steps = new ArrayList<>();
    private final String text;

    FieldPath(String text) {
        this.text = text;
        Matcher matcher = STEP.matcher(text);
        int end = 0;
        while (matcher.find()) {
            steps.add(new Step(matcher.group(1), matcher.group(2), matcher.group(3)));
            end = matcher.end();
        }
        if (steps.isEmpty() || end < text.length()) {
            throw new IllegalArgumentException(
                    UserText.quote(text) + " is not a path such as a.b or list[key=value].c");
        }
    }

    /** The values at the end. A null on the way is a value too; a field that is not there is none. */
    List<JsonNode> select(JsonNode root) {
        List<JsonNode> found = new ArrayList<>(1);
        collect(root, 0, found);
        return found;
    }

    /** Adds this path, below a prefix, to what must be decoded. Returns the two together. */
    List<String> project(List<String> prefix, Projection projection) {
        List<String> names = new ArrayList<>(prefix);
        for (Step step : steps) {
            names.add(step.name);
            if (step.filterField != null) {
                projection.add(Stream.concat(names.stream(), Stream.of(step.filterField))
                        .toList());
            }
        }
        projection.add(names);
        return names;
    }

    @Override
    public String toString() {
        return text;
    }

    private void collect(JsonNode node, int depth, List<JsonNode> found) {
        if (depth == steps.size() || node.isNull()) {
            found.add(node);
            return;
        }
        Step step = steps.get(depth);
        JsonNode child = node.get(step.name);
        if (child == null) {
            return;
        }
        for (JsonNode item : child.isArray() ? child : List.of(child)) {
            if (step.admits(item)) {
                collect(item, depth + 1, found);
            }
        }
    }
}
