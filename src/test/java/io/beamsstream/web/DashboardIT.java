package io.beamsstream.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.sd;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.hipparchus.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

class DashboardIT {
    private static final String MARKUP = "<script>alert(1)</script><img src=x>";
    private static final String BEAMS_68 = "#contours [data-analysis=main][data-share='0.68']";

    @Test
    void theDemoUnfolds() throws Exception {
        try (Browser browser = new Browser(new NewContextOptions());
                RunningService demo = new RunningService(Map.of(), "demo --rate 500 --particles 1024")) {
            Page page = browser.page;
            page.navigate(demo.awaitReady().url());
            double early = area(page);
            JsonNode estimate = demo.awaitMessages(10_000);

            assertThat(page.locator("#freshness")).containsText("10,000 objects");
            assertThat(page.locator("#hubble-note")).containsText(Pattern.compile("2,[56]\\d\\d of 10,000"));
            await().atMost(BeamsProcess.PATIENCE).pollInSameThread().untilAsserted(() -> assertShows(page, demo));
            assertThat(area(page)).isLessThan(early / 2);
            assertThat(page.locator("#contours [data-analysis]")).hasCount(6);
            assertThat(page.locator("#contours .truth")).hasCount(1);
            assertThat(page.locator("#blinded")).isHidden();
            assertThat(page.locator("#errors")).isHidden();
            assertThat(page.locator("#forms")).containsText(Pattern.compile("linear0\\.000quadratic.*cubic.*pade"));
            assertThat(page.locator("#parameters tbody tr"))
                    .hasCount(estimate.path("parameters").size());
            assertDownloads(page);
            browser.screenshot("desktop");

            page.selectOption("#y", "A");
            assertThat(page.locator("#contours [data-analysis]")).hasCount(2);
            page.selectOption("#history-axis", "objects");
            page.selectOption("#analysis", "spectro");
            assertThat(page.locator("#contaminants")).isHidden();
            page.selectOption("#analysis", "main");
            page.setViewportSize(375, 700);
            page.waitForFunction("() => document.getElementById('hubble').viewBox.baseVal.width < 375");
            assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
            browser.screenshot("phone");
            assertThat(browser.complaints).isEmpty();
            demo.process.stop();
        }
    }

    @Test
    void thePageSurvivesARestartAndShowsUsersTextAsText() throws Exception {
        int port = BeamsProcess.freePort();
        try (Browser browser = new Browser(new NewContextOptions().setHttpCredentials("anyone", "secret"));
                Deployment kafka = new Deployment();
                RunningService first = serve(kafka, port)) {
            Page page = browser.page;
            page.navigate(first.awaitReady().url());
            assertThat(page.locator("#empty")).isVisible();
            browser.screenshot("empty");

            kafka.send(
                    null,
                    "{'id': '%s', 'survey': 'a/b', 'z': 0.2, 'mu': 40, 'muErr': 0.1, 'pIa': 0.5}".formatted(MARKUP));
            kafka.send(null, "{'id': 'bad', 'z': 0.2, 'mu': 40, 'muErr': 0.1, 'confirmed': '<img src=x>'}");
            assertThat(page.locator("#dead-letters")).containsText("<img src=x>");
            kafka.send(Detections.simulate("--count 300"));
            assertThat(page.locator("#freshness")).containsText("301 objects");
            page.fill("[name=survey]", "a/b");
            page.fill("[name=object]", MARKUP);
            page.click("#lookup button");
            assertThat(page.locator("#object")).containsText(MARKUP);
            assertThat(page.locator("main script, main img")).hasCount(0);
            assertThat(browser.complaints).isEmpty();
            first.authorization = "Bearer secret";
            OpenApi.assertDescribes(
                    first,
                    Map.of(
                            "{survey}",
                            "a%2Fb",
                            "{id}",
                            URLEncoder.encode(MARKUP, UTF_8).replace("+", "%20")));
            JsonNode history = first.json("/api/history");

            first.close();
            assertThat(page.locator("#connection")).hasText("Stale");
            assertThat(page.locator("#problems")).containsText("Reconnecting");
            browser.screenshot("stale");
            try (RunningService second = serve(kafka, port)) {
                second.authorization = "Bearer secret";
                kafka.send(null, "{'id': 'later', 'z': 0.2, 'mu': 40, 'muErr': 0.1, 'pIa': 0.5}");
                assertThat(page.locator("#freshness")).containsText("302 objects");
                assertThat(page.locator("#connection")).hasText("Live");
                assertThat(browser.complaints)
                        .as("the browser notes each failed connection")
                        .allMatch(line -> line.contains("net::ERR_"));

                page.reload();
                assertThat(history).hasSizeGreaterThan(2);
                assertThat(second.json("/api/history")).containsSequence(history);
                assertThat(Integer.parseInt(
                                page.locator("#history[data-points]").getAttribute("data-points")))
                        .isGreaterThanOrEqualTo(history.size());
            }
        }
    }

    @Test
    void aBlindPopulationEstimateShowsItsChecksAndBudgetAndKeepsItsParametersInGroups() throws Exception {
        try (Browser browser = new Browser(new NewContextOptions());
                Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            kafka.send(PopulationMock.draw(2500, 1, Map.of()).stream()
                    .map(each -> each.object().survey().equals("deep")
                            ? Detections.edit(each, json -> json.put("subsurvey", "<img src=x>"))
                            : each)
                    .map(each -> Detections.edit(
                            each,
                            json -> json.putObject("shifts")
                                    .putObject("grey")
                                    .put("mu", 0.05 * each.measurement().z())))
                    .toList());
            kafka.flush();
            RunningService service = kafka.serve(
                    Map.of("BEAMS_BLINDING_KEY", "secret"),
                    "--likelihood population --cosmology flat-wcdm --particles 512 --subsurvey wide=21.2 --systematic grey",
                    List.of("--subsurvey", "<img src=x>=24.3"));
            service.awaitMessages(2500);
            Page page = browser.page;
            page.navigate(service.url());

            assertThat(page.locator("#headline b")).hasCount(2);
            assertThat(page.locator("#problems")).containsText("far from the stated depth of 21.2");
            assertThat(page.locator("#problems")).containsText("of 'local'");
            assertThat(page.locator("#parameters tbody tr")).hasCount(3);
            assertThat(page.locator("#parameter-groups summary")).hasCount(5);
            assertThat(page.locator("#blinded")).isVisible();
            assertThat(page.locator("#caveats"))
                    .containsText("These values are blinded. Errors are statistical and systematic.");
            assertThat(page.locator("#budget tbody td:first-child"))
                    .hasText(new String[] {"Total", "Statistical", "All systematics", "grey"});
            assertThat(page.locator("#budget")).not().containsText("NaN");
            assertThat(page.locator("#checks .selection")).hasCount(1);
            assertThat(page.locator("#checks circle").count()).isGreaterThan(12);
            assertThat(page.locator("#hubble-note")).containsText("corrected");
            page.click("#parameter-groups summary >> nth=3");
            assertThat(page.locator("#parameter-groups tbody tr:visible")).hasCount(4);
            browser.screenshot("population");

            page.selectOption("#subsurvey", "<img src=x>");
            page.selectOption("#history-group", "Contaminants");
            assertThat(page.locator("#history")).containsText("odds scale");
            assertThat(Files.readString(page.waitForDownload(() -> page.click("[data-download=checks]"))
                            .path()))
                    .contains("Stretch")
                    .doesNotContain("NaN");
            assertThat(page.locator("main img")).hasCount(0);
            page.setViewportSize(375, 700);
            page.waitForFunction("() => document.getElementById('checks').viewBox.baseVal.width < 375");
            assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
            assertThat(browser.complaints).isEmpty();
        }
    }

    private static RunningService serve(Deployment kafka, int port) throws Exception {
        return new RunningService(
                port, List.of(), Map.of("BEAMS_TOKEN", "secret"), "serve --particles 512", kafka.options());
    }

    /** A timed refresh may move the estimate meanwhile, so this is retried. */
    private static void assertShows(Page page, RunningService demo) throws Exception {
        JsonNode estimate = demo.json("/api/estimate");
        for (String name : List.of("omega_m", "omega_lambda")) {
            String[] shown = page.textContent("#headline-" + name).split(" ± ", -1);
            double halfDigit = 0.5 * Math.pow(10, shown[0].indexOf('.') + 1 - shown[0].length());
            assertThat(Double.parseDouble(shown[0])).isCloseTo(mean(estimate, name), within(halfDigit));
            assertThat(Double.parseDouble(shown[1])).isCloseTo(sd(estimate, name), within(halfDigit));
        }
        double[][] samples = demo.json("/api/samples?x=omega_m&y=omega_lambda")
                .path("main")
                .valueStream()
                .map(pair -> new double[] {pair.get(0).asDouble(), pair.get(1).asDouble()})
                .toArray(double[][]::new);
        double[][] covariance = new Covariance(samples).getCovarianceMatrix().getData();
        double gaussianArea = -2
                * Math.log(1 - 0.68)
                * Math.PI
                * Math.sqrt(covariance[0][0] * covariance[1][1] - Math.pow(covariance[0][1], 2));
        assertThat(area(page)).isCloseTo(gaussianArea, withinPercentage(15));
    }

    private static void assertDownloads(Page page) throws Exception {
        assertThat(page.locator("[data-download]:visible")).hasCount(5);
        for (Locator button : page.locator("[data-download]:visible").all()) {
            Path file = page.waitForDownload(button::click).path();
            Element svg = DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .parse(file.toFile())
                    .getDocumentElement();
            assertThat(svg.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
            assertThat(svg.getElementsByTagName("text").getLength()).isGreaterThan(5);
            assertThat(Files.readString(file)).doesNotContain("NaN");
        }
        assertThat(Files.readAllLines(page.waitForDownload(() -> page.click("[data-file='chain.txt']"))
                        .path()))
                .hasSize(1024);
    }

    private static double area(Page page) {
        return Double.parseDouble(page.locator(BEAMS_68).getAttribute("data-area"));
    }
}
