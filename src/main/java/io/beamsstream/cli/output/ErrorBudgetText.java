package io.beamsstream.cli.output;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An estimate's error budget as a table, with a column for each cosmological parameter. */
final class ErrorBudgetText {
    /** A spline has more parameters than a terminal is wide. */
    private static final int MOST_COLUMNS = 6;

    private ErrorBudgetText() {}

    static List<String> lines(JsonNode estimate) {
        JsonNode budget = estimate.path("errorBudget");
        List<String> parameters = budget.propertyStream().map(Map.Entry::getKey).toList();
        List<String> lines = new ArrayList<>();
        for (int from = 0; from < parameters.size(); from += MOST_COLUMNS) {
            List<String> columns = parameters.subList(from, Math.min(parameters.size(), from + MOST_COLUMNS));
            Map<String, JsonPointer> rows = rows(estimate, budget.path(columns.get(0)));
            int width = rows.keySet().stream().mapToInt(String::length).reduce(16, Math::max);
            lines.add(row("error budget", width, columns.stream()));
            rows.forEach((name, pointer) -> lines.add(row(
                    name,
                    width,
                    columns.stream()
                            .map(budget::path)
                            .map(errors -> EstimateText.rounded(
                                    errors.at(pointer).asDouble(),
                                    errors.path("statistical").asDouble())))));
            lines.add("");
        }
        return lines;
    }

    /** The systematics that matter most to the first parameter come first. */
    private static Map<String, JsonPointer> rows(JsonNode estimate, JsonNode first) {
        Map<String, JsonPointer> rows = new LinkedHashMap<>();
        rows.put("total", JsonPointer.compile("/total"));
        rows.put(estimate.has("covariance") ? "covariance" : "statistical", JsonPointer.compile("/statistical"));
        rows.put("systematic", JsonPointer.compile("/systematic"));
        first.path("bySystematic")
                .propertyStream()
                .sorted(Comparator.comparingDouble(part -> -part.getValue().asDouble()))
                .forEach(part -> rows.put("  " + part.getKey(), JsonPointer.compile("/bySystematic/" + part.getKey())));
        return rows;
    }

    private static String row(String name, int width, Stream<String> cells) {
        return "  " + name + " ".repeat(width - name.length())
                + cells.map(" %14s"::formatted).collect(Collectors.joining());
    }
}
