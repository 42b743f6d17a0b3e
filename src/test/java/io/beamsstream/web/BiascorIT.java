package io.beamsstream.web;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.BiasedSurvey;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A corrected analysis in the service, beside one that is not, and in a report. */
class BiascorIT {
    private static final String MODEL =
            "--cosmology flat-lcdm --contaminant linear --particles 1024 --blinding-key hunter2";

    @AutoClose
    private final Deployment kafka = new Deployment();

    @TempDir
    Path folder;

    @Test
    void itFollowsRevisionsAndARestartAndIsDrawn() throws Exception {
        Path simulation = Detections.write(BiasedSurvey.draw(4000, 1, 0.3), folder.resolve("simulation.jsonl"));
        List<Detection> survey = BiasedSurvey.draw(800, 2, 0.3);
        List<String> options = Cli.words(MODEL, "--biascor", simulation, List.of("--analysis", "raw --biascor none"));
        kafka.createTopic("detections", 1, Map.of());
        kafka.send(survey.subList(0, 700));
        RunningService first = kafka.serve(options);
        first.awaitMessages(kafka.flush());
        first.process.stop();

        kafka.send(survey.subList(700, 800));
        kafka.send(survey.stream()
                .limit(30)
                .map(each -> Detections.edit(each, json -> json.put("pIa", 0.5)))
                .toList());
        kafka.send(List.of(Detection.retraction(survey.get(40).object())));
        RunningService second = kafka.serve(options);
        JsonNode estimate = second.awaitMessages(kafka.flush());

        assertThat(second.process.log()).doesNotContain("the settings changed");
        Schemas.assertConforms("estimate", estimate);
        Path page = folder.resolve("report.html");
        JsonNode fitted = kafka.fitInput(MODEL + " --biascor " + simulation + " --report " + page, folder);
        assertAgrees(estimate, ((ObjectNode) fitted).without("logEvidence"));
        assertThat(estimate.path("settingsDigest")).isEqualTo(fitted.path("settingsDigest"));
        assertThat(estimate.path("biasCorrection")).isEqualTo(fitted.path("biasCorrection"));
        assertThat(number(second.json("/api/contaminants"), "/expectedNonIa"))
                .isCloseTo(number(fitted, "/contaminants/expectedNonIa"), withinPercentage(2));
        await().atMost(BeamsProcess.PATIENCE)
                .until(() -> kafka.readLatest("memberships").size() == 2 * 799);
        kafka.readLatest("memberships").forEach((key, membership) -> {
            assertThat(membership.has("uncorrectedPosteriorPIa")).as(key).isEqualTo(key.startsWith("main/"));
            Schemas.assertConforms("membership", membership);
        });

        try (Browser browser = new Browser(new NewContextOptions())) {
            for (String address : List.of(second.url(), page.toUri().toString())) {
                browser.page.navigate(address);
                PlaywrightAssertions.assertThat(browser.page.locator("#offsets [data-subsurvey] path"))
                        .hasCount(2 * 3);
                PlaywrightAssertions.assertThat(browser.page.locator("#caveats"))
                        .containsText("799 objects is corrected by a simulation");
                PlaywrightAssertions.assertThat(browser.page.locator("#budget")).containsText("biascor");
                assertThat(browser.page.innerHTML("#offsets")).doesNotContain("NaN");
                browser.screenshot(address.startsWith("file") ? "report-biascor" : "biascor");
            }
            browser.page.navigate(second.url());
            browser.page.selectOption("#analysis", "raw");
            PlaywrightAssertions.assertThat(browser.page.locator("#caveats")).containsText("No bias correction");
            PlaywrightAssertions.assertThat(browser.page.locator("#bias-correction"))
                    .isHidden();
            assertThat(browser.complaints).isEmpty();
        }
    }
}
