package io.beamsstream.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.beamsstream.testing.RunningService;
import jakarta.ws.rs.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** Holds a running service to the OpenAPI description that it serves. */
final class OpenApi {
    private OpenApi() {}

    /** @param pathValues for the parameters in paths, by their placeholders */
    static void assertDescribes(RunningService service, Map<String, String> pathValues) throws Exception {
        JsonNode description = service.json("/q/openapi?format=json");

        assertThat(description.path("paths").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(Stream.of(
                                ApiResource.class,
                                DashboardResource.class,
                                FollowUpResource.class,
                                ResultsResource.class)
                        .flatMap(resource -> Arrays.stream(resource.getMethods()))
                        .filter(method -> method.isAnnotationPresent(Path.class))
                        .map(method ->
                                "/api/" + method.getAnnotation(Path.class).value())
                        .toList());
        for (Map.Entry<String, JsonNode> route : description.path("paths").properties()) {
            JsonNode schema = route.getValue().at("/get/responses/200/content/application~1json/schema");
            if (schema.isObject()) {
                String reference = schema.path("$ref").asText();
                ObjectNode whole = (ObjectNode)
                        (reference.startsWith("../") ? service.json(reference.substring(2)) : schema.deepCopy());
                whole.set("components", description.path("components"));
                String path = route.getKey();
                for (Map.Entry<String, String> value : pathValues.entrySet()) {
                    path = path.replace(value.getKey(), value.getValue());
                }
                assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                                .getSchema(whole)
                                .validate(service.json(path + "?x=omega_m&y=h0")))
                        .as(path)
                        .isEmpty();
            }
        }
    }
}
