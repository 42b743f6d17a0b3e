package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class MonitoringTest {
    private static final Path RULES = Chart.FOLDER.resolve("files/alerts.yaml");
    private static final Path RULE_TESTS = Path.of("src/test/resources/alerts-test.yaml");

    @Test
    void promtoolAcceptsTheRulesAndTheirTestsPass() {
        Needs.require(Needs.succeeds("promtool", "--version"), "promtool");

        assertThat(Needs.output("promtool check rules", RULES)).contains("SUCCESS");
        assertThat(Needs.output("promtool test rules", RULE_TESTS)).contains("SUCCESS");
    }

    @Test
    void everyAlertHasATestAndAnEntryInTheRunbook() throws Exception {
        List<String> alerts = Chart.YAML.readTree(RULES.toFile()).findValuesAsText("alert");

        assertThat(Files.readString(RULE_TESTS)).contains(alerts);
        assertThat(Files.readAllLines(Path.of("docs/runbook.md")).stream().filter(line -> line.startsWith("## ")))
                .containsExactlyElementsOf(
                        alerts.stream().map(alert -> "## " + alert).toList());
    }

    @Test
    void composeMountsFilesThatExistAndPublishesOnlyOnLoopback() throws Exception {
        JsonNode services =
                Chart.YAML.readTree(Path.of("docker/compose.yaml").toFile()).path("services");

        assertThat(services.findValues("volumes").stream()
                        .flatMap(JsonNode::valueStream)
                        .map(JsonNode::asText))
                .filteredOn(volume -> volume.startsWith("."))
                .isNotEmpty()
                .allSatisfy(volume -> assertThat(Path.of("docker", volume.substring(0, volume.indexOf(':'))))
                        .isRegularFile());
        assertThat(services.findValues("ports").stream().flatMap(JsonNode::valueStream))
                .hasSize(4)
                .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
    }
}
