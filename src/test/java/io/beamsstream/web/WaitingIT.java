package io.beamsstream.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What waits, and what to observe, in a blinded service that has all roles. */
class WaitingIT {
    private static final String MARKUP = "=<img src=x>";

    @Test
    void waitingObjectsAreListedLookedUpAndRankedUntilTheirHostsGetRedshifts(@TempDir Path folder) throws Exception {
        try (Browser browser = new Browser(new NewContextOptions());
                Deployment kafka = new Deployment()) {
            RunningService service = kafka.serve(
                            Map.of("BEAMS_BLINDING_KEY", "secret"),
                            "--roles assemble,infer --threads 1 --observation-partitions 2 --refit-delay 0.1 --cosmology flat-wcdm --particles 512 --default-p 0.8 --default-mwebv 0",
                            AnyModel.options())
                    .awaitReady();
            for (int i = 0; i < 25; i++) {
                kafka.send(
                        "observations",
                        null,
                        "{'id': 'sn%02d', 'survey': 'S', 'ra': %1$d, 'dec': 5, 'mu': 41, 'muErr': 0.2, 'photometry': %s}"
                                .formatted(i, flat(10)));
            }
            kafka.send(
                    "observations",
                    null,
                    "{'id': '%s', 'survey': 'S', 'z': 0.05, 'photometry': %s}".formatted(MARKUP, flat(1)));
            kafka.send("galaxies", null, "{'id': '%s', 'ra': 3, 'dec': 5.0002}".formatted(MARKUP));
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> service.json("/api/objects/S/sn03").has("hostId")
                            && service.json("/api/waiting").path("redshift").asInt() == 25);

            assertPagesThroughAll(service);
            assertDashboardShowsThem(browser, service);
            kafka.send(Detections.simulate("--count 400"));
            service.awaitMessages(400);
            assertRanksWithoutRevealing(service, kafka);

            BeamsProcess.start(
                            "load --galaxies",
                            Files.writeString(
                                    folder.resolve("spectra.csv"), "id,ra,dec,z\n" + MARKUP + ",3,5.0002,0.3\n"),
                            kafka.options())
                    .requireSuccess();
            BeamsProcess.start(
                            "load",
                            Files.writeString(folder.resolve("rows.csv"), "ra,dec,zHel,confirmed\n4.0001,5,0.31,Ia\n"),
                            kafka.options())
                    .requireSuccess();
            service.awaitEstimate(estimate -> estimate.path("n").asInt() == 402);
            assertThat(service.json("/api/objects/S/sn03").has("posteriorPIa")).isTrue();
            assertThat(service.json("/api/objects/S/sn04").path("confirmed").asText())
                    .isEqualTo("Ia");
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> service.json("/api/follow-up").path("hosts").isEmpty());
        }
    }

    private static JsonNode flat(double flux) {
        return Json.MAPPER.valueToTree(AnyModel.nearbyCurves().get(0).epochs().stream()
                .map(epoch -> new Epoch(epoch.mjd(), epoch.band(), flux, 1, 25))
                .toList());
    }

    private static void assertPagesThroughAll(RunningService service) throws Exception {
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(() -> assertThat(
                                service.json("/api/waiting?lack=redshift").path("objects"))
                        .hasSize(25));
        List<String> ids = new ArrayList<>();
        JsonNode page = Json.parse("{\"next\": \"\"}");
        while (page.has("next")) {
            page = service.json("/api/waiting?lack=redshift&limit=10&after="
                    + page.path("next").asText());
            assertThat(page.path("objects"))
                    .hasSizeLessThanOrEqualTo(10)
                    .allSatisfy(object -> Schemas.assertConforms("waiting", object));
            ids.addAll(page.findValuesAsText("id"));
        }
        assertThat(ids).hasSize(25).isSorted().doesNotHaveDuplicates();
        for (String bad : List.of("waiting?lack=luck", "waiting?limit=0", "waiting?limit=many")) {
            assertThat(service.get("/api/" + bad).statusCode()).as(bad).isEqualTo(400);
        }
    }

    /** Before there is any estimate, which is when a new user needs it. */
    private static void assertDashboardShowsThem(Browser browser, RunningService service) {
        Page page = browser.page;
        page.navigate(service.url());
        Locator rows = page.locator("#waiting-objects tbody tr");
        assertThat(rows).hasCount(10);
        assertThat(rows.first()).containsText(Pattern.compile(MARKUP + "\\d+(fit|quality)"));
        rows.first().locator("button").click();
        assertThat(page.locator("#object")).containsText(Pattern.compile("Waits, and lacks(fit|quality)Why\\w+"));
        browser.screenshot("waiting");
        page.click("#waiting-next");
        assertThat(rows.first()).containsText("sn09");
        page.selectOption("#lack", "redshift");
        assertThat(rows.first()).containsText("sn00");
        page.setViewportSize(375, 700);
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
        assertThat(page.locator("main img")).hasCount(0);
        assertThat(browser.complaints).isEmpty();
    }

    private static void assertRanksWithoutRevealing(RunningService service, Deployment kafka) throws Exception {
        JsonNode list = await().atMost(BeamsProcess.PATIENCE)
                .until(
                        () -> service.json("/api/follow-up?limit=5"),
                        each -> each.path("n").asInt() == 400);
        Schemas.assertConforms("follow-up", list);
        assertThat(list.path("parameter").asText()).isEqualTo("w0");
        assertThat(list.path("blinded").asBoolean()).isTrue();
        assertThat(list.path("unconfirmed"))
                .hasSize(5)
                .map(target -> number(target, "/errorReduction"))
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(list.toString()).doesNotContain("residual", "mean", "\"mu", "posterior");
        assertThat(Csv.parse(service.get("/api/follow-up.csv").body()).get(0).cells())
                .containsEntry("list", "hosts")
                .containsEntry("id", "sn03")
                .containsEntry("dec", "5.0002")
                .containsEntry("hostId", "'" + MARKUP);
        assertThat(service.get("/api/follow-up?parameter=wa").statusCode()).isEqualTo(400);
        await().atMost(BeamsProcess.PATIENCE)
                .until(() -> kafka.admin.listTopics().names().get().contains(kafka.topic("follow-up")));
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(() -> assertThat(kafka.readJson("follow-up"))
                        .isNotEmpty()
                        .allSatisfy(sent -> Schemas.assertConforms("follow-up", sent)));
    }
}
