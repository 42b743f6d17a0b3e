package io.beamsstream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class AsyncApiTest {
    @Test
    void itDescribesEveryPublicTopicAndItsReferencesResolve() throws IOException {
        JsonNode description =
                new YAMLMapper().readTree(Path.of("schemas", "asyncapi.yaml").toFile());

        assertThat(description.path("channels").findValuesAsText("address"))
                .containsExactly(
                        "beams.observations",
                        "beams.detections",
                        "beams.estimates",
                        "beams.contaminants",
                        "beams.memberships",
                        "beams.galaxies",
                        "beams.waiting",
                        "beams.light-curves",
                        "beams.follow-up",
                        "beams.dead-letters");
        assertThat(description.findValuesAsText("$ref")).hasSize(20).allSatisfy(reference -> {
            if (reference.startsWith("#")) {
                assertThat(description.at(reference.substring(1))).isNotEmpty();
            } else {
                assertThat(Path.of("schemas", reference)).isRegularFile();
            }
        });
    }
}
