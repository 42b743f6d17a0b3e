package io.beamsstream.web;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SimulatedAlerts;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From alerts whose hosts have no spectra to the memberships and the dashboard. */
class PhotometricRedshiftsIT {
    @Test
    void theServiceFitsRedshiftsUntilASpectrumComes(@TempDir Path folder) throws Exception {
        SimulatedAlerts survey = SimulatedAlerts.make(folder, 80, "--photo-z-error 0.03");
        List<Csv.Row> fits = Csv.read(survey.fitFromFiles("--fit-redshift"));
        List<Csv.Row> photometric =
                fits.stream().filter(fit -> !fit.text("redshiftFit").isEmpty()).toList();
        try (Browser browser = new Browser(new NewContextOptions());
                Deployment kafka = new Deployment()) {
            kafka.createTopic("alerts", 1, Map.of());
            survey.alerts().forEach(alert -> kafka.send("alerts", null, alert.toString()));
            RunningService service = kafka.serve(
                    PopulationMock.OPTIONS,
                    "--cosmology flat-lcdm --contaminant linear --particles 256 --fit-redshift --refit-delay 0.5 --observation-partitions 1",
                    AnyModel.options(),
                    List.of("--source=sim --topics " + kafka.topic("alerts") + " --profile " + survey.profile()));

            JsonNode estimate = service.awaitEstimate(each -> number(each, "/n") == fits.size());

            SimulatedAlerts.assertAreStored(fits, kafka);
            assertThat(photometric).hasSizeGreaterThan(40).hasSize((int) number(estimate, "/redshifts/fitted"));
            browser.page.navigate(service.url());
            PlaywrightAssertions.assertThat(browser.page.locator("#freshness"))
                    .containsText(photometric.size() + " fitted from light curves");
            Csv.Row object = photometric.get(0);
            String key = "main/wide/" + object.text("CID");
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> kafka.readLatest("memberships").containsKey(key));
            JsonNode membership = kafka.readLatest("memberships").get(key);
            Schemas.assertConforms("membership", membership);
            assertThat(number(membership, "/posteriorZ"))
                    .isCloseTo(object.number("trueZ"), within(4 * number(membership, "/posteriorZErr")));

            kafka.send(
                    "observations",
                    null,
                    "{'id':'%s','survey':'wide','z':%s,'zErr':0.0001}"
                            .formatted(object.text("CID"), object.text("trueZ")));

            service.awaitEstimate(each -> number(each, "/redshifts/fitted") == photometric.size() - 1);
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> !kafka.readLatest("memberships").get(key).has("posteriorZ"));
            assertThat(kafka.read("dead-letters")).isEmpty();
        }
    }
}
