package io.beamsstream.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static io.beamsstream.testing.Json.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.PopulationMock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page that fit writes, opened from its file with no network. */
class ReportIT {
    private static final String MARKUP = "</script><!--<script>alert(1)</script><img src=x>{{hash}}$1\u2028";
    private static final String TEX = "}\\input{x}%$<img>";

    @TempDir
    Path folder;

    @Test
    void itShowsTheFitAndItsCommandRepeatsIt() throws Exception {
        Path table = Files.writeString(
                folder.resolve("it's <b>.csv"),
                Cli.run("simulate --count 400")
                        .out()
                        .replaceAll("(?m)^(?!id,)", Matcher.quoteReplacement(MARKUP.replace("\u2028", ""))));
        Path settings = Files.writeString(
                folder.resolve("beams.properties"), "beams.cosmology=flat-wcdm\nbeams.particles=512\n");
        Path file = folder.resolve("report.html");
        JsonNode estimate = BeamsProcess.start(
                        "fit --json",
                        table,
                        "--config",
                        settings,
                        "--report",
                        file,
                        List.of("--analysis", "lcdm --cosmology flat-lcdm"))
                .requireSuccess()
                .lastJson();

        try (Browser browser = new Browser(new NewContextOptions().setOffline(true))) {
            Page page = browser.page;
            page.navigate(file.toUri().toString());

            assertThat(page.locator("#contours [data-analysis=main]")).hasCount(2);
            assertThat(page.locator("#corner [data-panel]")).hasCount(6);
            assertThat(page.locator("#corner [data-panel='omega_m w0'] [data-share='0.68']"))
                    .hasAttribute("data-area", page.getAttribute("#contours [data-share='0.68']", "data-area"));
            Matcher cell = Pattern.compile("\\$\\\\Omega_m\\$ & .* & \\$(.*) \\\\pm (.*)\\$")
                    .matcher(page.textContent("#latex"));
            assertThat(cell.find()).as(page.textContent("#latex")).isTrue();
            assertThat(Double.parseDouble(cell.group(1)))
                    .isCloseTo(number(estimate, "/parameters/omega_m/mean"), within(0.00051));
            assertThat(Double.parseDouble(cell.group(2)))
                    .isCloseTo(number(estimate, "/parameters/omega_m/sd"), within(0.00051));
            assertThat(page.locator("#checksums tbody td")).hasText(new String[] {
                table.toString(),
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(table)))
            });
            assertThat(page.locator("#version")).containsText(Pattern.compile("beams-stream \\d"));
            List<String> repeated = Needs.output(
                            "sh -c", List.of("beams() { printf '%s\\n' \"$@\"; }; " + page.textContent("#command")))
                    .lines()
                    .toList();
            assertThat(Cli.run(repeated).estimates().get(1).path("parameters")).isEqualTo(estimate.path("parameters"));

            pickAnObject(page);
            assertThat(page.locator("#object"))
                    .containsText("</script><!--<script>alert(1)</script><img src=x>{{hash}}$1");
            page.check("#corner-parameters [name=A]");
            assertThat(page.locator("#corner [data-panel]")).hasCount(10);
            assertSound(browser, 4, "report");
        }
    }

    @Test
    void aBlindPopulationFitHasItsChecksAndBudgetAndNeitherKeyNorMarkup() throws Exception {
        Path table = Files.write(
                folder.resolve("fits.jsonl"),
                PopulationMock.draw(1500, 1, Map.of()).stream()
                        .map(each -> Detections.edit(each, json -> {
                            json.put("id", MARKUP + each.object().id());
                            json.put("subsurvey", each.object().survey().replace("deep", TEX));
                            json.putObject("shifts")
                                    .putObject("grey")
                                    .put("mu", 0.05 * each.measurement().z());
                        }))
                        .map(each -> new String(DetectionJson.write(each), UTF_8))
                        .toList());
        Path file = folder.resolve("report.html");
        Cli.run(
                        "fit --likelihood population --cosmology flat-lcdm --particles 512 --systematic grey --blinding-key hunter2 --report",
                        file,
                        table)
                .requireSuccess();

        assertThat(file).content(UTF_8).doesNotContain("hunter2");
        try (Browser browser = new Browser(new NewContextOptions().setOffline(true))) {
            Page page = browser.page;
            page.navigate(file.toUri().toString());

            assertThat(page.locator("#blinded")).isVisible();
            assertThat(page.locator("#budget")).containsText("grey");
            page.selectOption("#subsurvey", TEX);
            assertThat(page.locator("#checks .selection")).hasCount(1);
            page.check("#all-parameters");
            assertThat(page.textContent("#latex"))
                    .contains("BEAMS (blinded)", "input\\_x")
                    .doesNotContain("\\input", "<img");
            assertSound(browser, 5, "report-population");
        }
    }

    private static void pickAnObject(Page page) {
        String[] at = page.locator("#hubble path[stroke-linecap]")
                .first()
                .getAttribute("d")
                .split("[M h]", -1);
        page.click(
                "#hubble", new Page.ClickOptions().setPosition(Double.parseDouble(at[1]), Double.parseDouble(at[2])));
    }

    private static void assertSound(Browser browser, int plots, String screenshot) throws Exception {
        Page page = browser.page;
        assertThat(page.locator("[data-download]:visible")).hasCount(plots);
        for (Locator button : page.locator("[data-download]:visible").all()) {
            assertThat(page.waitForDownload(button::click).path())
                    .content(UTF_8)
                    .contains("<text")
                    .doesNotContain("NaN");
        }
        assertThat(page.locator("main script, main img, main pre *, main td :not(button)"))
                .hasCount(0);
        assertThat(page.locator("main")).not().containsText(Pattern.compile("NaN|undefined"));
        browser.screenshot(screenshot);
        assertThat(browser.complaints).isEmpty();
    }
}
