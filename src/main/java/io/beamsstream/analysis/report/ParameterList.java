package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The parameters of an estimate, as those who show it need them. */
@Internal
public final class ParameterList {
    private ParameterList() {}

    /** Those that a stored estimate names. One made under other settings may have some that are known by name alone. */
    public static List<Parameter> namedIn(JsonNode estimate, List<Parameter> known) {
        Map<String, Parameter> byName = new HashMap<>();
        Stream.concat(CosmologyParameters.ALL.stream(), known.stream())
                .forEach(parameter -> byName.put(parameter.name(), parameter));
        return estimate.path("parameters")
                .propertyStream()
                .map(entry -> byName.computeIfAbsent(entry.getKey(), ParameterList::unknown))
                .toList();
    }

    /** The usual plane for contours, among those that all of these lists span. */
    static Optional<List<String>> plane(List<List<Parameter>> lists) {
        return CosmologyParameters.PLANES.stream()
                .map(ParameterList::names)
                .filter(plane -> lists.stream().allMatch(list -> names(list).containsAll(plane)))
                .findFirst();
    }

    /** Adds each parameter's role and label, and the pair to draw first. */
    public static void describe(List<Parameter> parameters, ObjectNode json) {
        ArrayNode list = json.putArray("parameters");
        for (Parameter parameter : parameters) {
            list.addObject()
                    .put("name", parameter.name())
                    .put("role", parameter.role().toString())
                    .put("group", parameter.label().group())
                    .put("symbol", parameter.label().symbol())
                    .put("caption", parameter.label().caption());
        }
        plane(List.of(parameters)).orElse(names(parameters)).stream().limit(2).forEach(json.putArray("plane")::add);
    }

    private static List<String> names(List<Parameter> parameters) {
        return parameters.stream().map(Parameter::name).toList();
    }

    private static Parameter unknown(String name) {
        return new Parameter(
                name,
                Parameter.Role.NUISANCE,
                Label.of(name, name),
                ParameterPrior.gaussian(0, 1),
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY);
    }
}
