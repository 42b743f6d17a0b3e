package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NoticesIT {
    @Test
    void theDistributionNamesEveryJarWithItsLicence() throws IOException {
        Path home = BeamsProcess.home();
        Needs.require(Files.exists(home.resolve("bom.json")), "a distribution that was not built offline");
        String notice = Files.readString(home.resolve("THIRD-PARTY"));
        JsonNode bill = Json.parse(Files.readString(home.resolve("bom.json")));

        try (Stream<Path> files = Files.walk(home.resolve("lib/lib"))) {
            assertThat(files.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".jar")))
                    .hasSizeGreaterThan(100)
                    .allMatch(jar -> notice.contains(jar + "\n    Licence: "));
        }
        assertThat(notice)
                .containsPattern("stil-.*\n    Licence: LGPL-3.0")
                .contains("GNU LESSER GENERAL PUBLIC LICENSE", "GNU GENERAL PUBLIC LICENSE\nVersion 3", "Mike Bostock");
        assertThat(bill.path("bomFormat").asText()).isEqualTo("CycloneDX");
        assertThat(bill.path("components").findValuesAsText("name"))
                .contains("stil", "kafka-clients")
                .doesNotContain("junit-jupiter");
    }
}
