package io.beamsstream.deploy;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The chart as real Helm renders it. */
record Chart(List<JsonNode> manifests) {
    static final Path FOLDER = Path.of("helm", "beams-stream");
    static final ObjectMapper YAML = YAMLMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    static Path values(String name) {
        return Path.of("src/test/resources/helm").resolve(name + ".yaml");
    }

    static Chart render(String values, Map<String, Object> overrides) throws IOException {
        var command = new Helm(FOLDER)
                .template()
                .withName("live")
                .withNamespace("science")
                .withValuesFile(values(values));
        overrides.forEach(command::set);
        return new Chart(YAML.readerFor(JsonNode.class)
                .<JsonNode>readValues(command.call())
                .readAll());
    }

    JsonNode get(String kind, String name) {
        return all(kind).stream()
                .filter(manifest -> manifest.at("/metadata/name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }

    List<JsonNode> all(String kind) {
        return manifests.stream()
                .filter(manifest -> manifest.path("kind").asText().equals(kind))
                .toList();
    }
}
