package io.beamsstream.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.ColorScheme;
import io.beamsstream.analysis.diagnostics.SampleStatistics;
import io.beamsstream.catalog.Detection;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The dashboard says what is so: of outliers, of objects that have gone, and of a service in trouble. */
class TruthfulDashboardIT {
    private static final String WILD =
            "{'id': '<b>wild', 'survey': 'S', 'z': 0.3, 'mu': 49, 'muErr': 0.1, 'pIa': 0.01}";

    @Test
    void outliersSplitsFilesAndTheAddressBelongToTheChosenAnalysis() throws Exception {
        try (Browser browser = new Browser(new NewContextOptions().setColorScheme(ColorScheme.DARK));
                Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            // In an odd slot, which a plot of every second object would miss.
            List<Detection> mock = Detections.simulate("--count 4001");
            kafka.send(mock);
            kafka.send(null, WILD);
            kafka.send(null, "{'id': 'never', 'retracted': true}");
            RunningService service = kafka.serve(
                    "--cosmology flat-lcdm --particles 512 --split far=z>0.3 --split sure=pIa>0.8",
                    List.of("--analysis", "near --max-z 0.25 --title The nearest"));
            assertThat(service.awaitMessages(4003)
                            .at("/messages/unknown-retraction")
                            .asInt())
                    .isEqualTo(1);
            Page page = browser.page;
            page.navigate(service.url());

            assertThat(page.locator("#outliers button").first()).hasText("S <b>wild");
            assertThat(page.locator("#hubble .beyond")).not().hasCount(0);
            assertThat(page.locator("#splits circle")).hasCount(8);
            assertThat(page.locator("#verdicts")).containsText("Passes");
            assertThat(page.locator("#health")).containsText("Retractions of unknown objects1");
            assertThat(page.locator("body")).hasCSS("background-color", "rgb(15, 19, 24)");
            page.locator("#outliers button").first().press("Enter");
            assertThat(page.locator("#object")).containsText("Residual");
            browser.screenshot("dark");
            assertThat(Stream.of("txt", "paramnames", "ranges")
                            .map(ending -> page.waitForDownload(() -> page.click("[data-file='chain." + ending + "']"))
                                    .suggestedFilename()))
                    .containsExactly("beams-main.txt", "beams-main.paramnames", "beams-main.ranges");
            assertThat(Csv.read(page.waitForDownload(() -> page.click("[data-file='results.csv']"))
                            .path()))
                    .hasSize(4002);

            kafka.send(null, "{'id': '<b>wild', 'survey': 'S', 'retracted': true}");
            assertThat(page.locator("#object")).hasText("SurveySId<b>wildRetractedyes");
            assertThat(page.locator("#outliers")).not().containsText("wild");
            page.fill("[name=survey]", "");
            page.fill("[name=object]", mock.get(0).object().id() + " ");
            page.click("#lookup button");
            assertThat(page.locator("#object")).containsText("Posterior P(Ia)");

            page.selectOption("#analysis", "near");
            assertThat(page.locator("#object")).isEmpty();
            page.selectOption("#y", "a0");
            page.reload();
            assertThat(page.locator("#analysis option:checked")).hasText("The nearest");
            assertThat(page.locator("#y")).hasValue("a0");
            assertThat(page.locator("#contours")).containsText("BEAMSThe nearest");
            assertThat(page.locator("main b:not([id])")).hasCount(0);
            assertThat(browser.complaints).isEmpty();
        }
    }

    @Test
    void blindingAndTroubleAreShownAsTheyAre() throws Exception {
        int port = BeamsProcess.freePort();
        try (Browser browser = new Browser(new NewContextOptions());
                Deployment kafka = new Deployment()) {
            kafka.createTopic("detections", 1, Map.of());
            kafka.send(Detections.simulate("--count 300"));
            Page page = browser.page;
            try (RunningService open = serve(port, Map.of(), kafka.options())) {
                open.awaitMessages(300);
                page.navigate(open.url());
                page.locator("#influential button").first().click();
                assertThat(page.locator("#object")).containsText("Residual");
                assertThat(page.locator("#hubble")).containsText("Distance modulus");
            }
            page.evaluate("""
                    () => new MutationObserver(() => {
                      const open = [...document.querySelectorAll('main svg')].some(svg => svg.hasChildNodes() && svg.checkVisibility() && !svg.textContent.includes('BLINDED'));
                      if (!document.getElementById('blinded').hidden && (open || document.getElementById('object').textContent)) window.leaked = true;
                    }).observe(document.body, {subtree: true, childList: true, attributes: true})""");

            try (RunningService blind = serve(port, Map.of("BEAMS_BLINDING_KEY", "secret"), kafka.options())) {
                assertThat(page.locator("#hubble")).containsText("BLINDED");
                assertThat(page.evaluate("window.leaked")).isNull();
                assertThat(blind.json("/api/hubble").path("objects"))
                        .hasSize(300)
                        .noneMatch(object -> object.has("mu"));
                assertThat(page.locator("#contours")).containsText("BLINDED");
                Download figure = page.waitForDownload(() -> page.click("[data-download=contours]"));
                assertThat(figure.suggestedFilename()).isEqualTo("beams-main-blinded-contours.svg");
                assertThat(figure.path()).content(UTF_8).contains("BLINDED · BEAMS · 300 objects", "68% and 95%");

                assertALaggingAnalysisWithholdsItsChecks(page, blind);

                page.route(
                        "**/api/**",
                        route -> route.fulfill(
                                new Route.FulfillOptions().setStatus(401).setBody("{}")));
            }
            assertThat(page.locator("#connection")).hasText("Login refused");
            page.unrouteAll();

            try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                    RunningService cutOff = serve(
                            port, Map.of(), List.of("--bootstrap-servers", "127.0.0.1:" + silent.getLocalPort()))) {
                assertThat(page.locator("#connection")).hasText("No Kafka");
                assertThat(page.locator("#health")).containsText("Ratenot known");
                page.fill("[name=object]", "any");
                page.click("#lookup button");
                assertThat(page.locator("#object")).containsText("Cannot be told");
                assertThat(cutOff.json("/api/status").has("rate")).isFalse();
            }
        }
    }

    @Test
    void aLookupDrawsTheLightCurveThatTheServiceFitted() throws Exception {
        RealCurves.Curve curve = AnyModel.nearbyCurves().stream()
                .filter(each -> each.epochs().size() > 20)
                .findFirst()
                .orElseThrow();
        List<Epoch> epochs = new ArrayList<>(curve.epochs());
        Epoch brightest = Collections.max(
                epochs.stream().filter(epoch -> epoch.band().endsWith("r")).toList(),
                Comparator.comparingDouble(Epoch::flux));
        epochs.add(new Epoch(
                brightest.mjd() + 1, brightest.band(), 3 * brightest.flux(), brightest.fluxErr(), brightest.zp()));
        try (Browser browser = new Browser(new NewContextOptions());
                Deployment kafka = new Deployment()) {
            RunningService service = kafka.serve(
                            "--threads 1 --observation-partitions 1 --refit-delay 0.1 --particles 128",
                            AnyModel.options())
                    .awaitReady();
            kafka.send(
                    "observations",
                    null,
                    "{'id': 'a', 'survey': 'S', 'pIa': 1, 'z': %s, 'mwebv': %s, 'photometry': %s}"
                            .formatted(
                                    curve.object().text("zHel"),
                                    curve.object().text("mwebv"),
                                    Json.MAPPER.valueToTree(epochs)));
            service.awaitMessages(1);
            Page page = browser.page;
            page.navigate(service.url());
            page.locator("#outliers button").click();

            assertThat(page.locator("#curve .rejected")).hasCount(1);
            assertThat(page.locator("#curve .model[d]").count()).isGreaterThan(1);
            browser.screenshot("light-curve");
            Schemas.assertConforms("light-curve", service.json("/api/objects/-/a/light-curve"));
            kafka.assertIsAsTheChartWouldMakeIt("light-curves");
            assertThat(browser.complaints).isEmpty();
        }
    }

    /** A real lag is over too soon to look at, so the page is given an event that has one. */
    private static void assertALaggingAnalysisWithholdsItsChecks(Page page, RunningService service) throws Exception {
        JsonNode event = Json.parse(service.firstEvent().replaceFirst("^data:", ""));
        ObjectNode estimate = ((ObjectNode) event.at("/analyses/0/estimate")).put("n", 31);
        estimate.withObjectProperty("diagnostics").put("lag", 269);
        SampleStatistics.withhold(estimate.putObject("health"));
        ObjectNode other = event.at("/analyses/0").deepCopy();
        other.put("title", "Another").withObjectProperty("estimate").put("analysis", "another");
        event.withArrayProperty("analyses").add(other);
        Page lagging = page.context().newPage();
        lagging.route(
                "**/api/events",
                route -> route.fulfill(new Route.FulfillOptions()
                        .setContentType("text/event-stream")
                        .setBody("data:" + event + "\n\n")));
        lagging.navigate(service.url());

        assertThat(lagging.locator("#verdicts")).containsText("withheld");
        // The page itself says only that this stream has ended.
        assertThat(lagging.evaluate("""
                        async event => {
                          const {analyses} = JSON.parse(event);
                          return (await import('./dashboard/summary.js')).problemsOfFits(analyses[0], analyses).join();
                        }""", event.toString()).toString())
                .contains(
                        "This analysis is being rebuilt, and lags by 269", "Another is being rebuilt, and lags by 269");
        assertThat(lagging.locator(".objects-lacking").first()).containsText("yet to take in");
        assertThat(lagging.locator("#hubble-note")).isEmpty();
        lagging.close();
    }

    private static RunningService serve(int port, Map<String, String> environment, List<String> options)
            throws IOException {
        return new RunningService(port, List.of(), environment, "serve --cosmology flat-lcdm --particles 256", options);
    }
}
