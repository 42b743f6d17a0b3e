package io.beamsstream.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser.NewContextOptions;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Media;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages that fit and lightcurves write say what the terminal says, legibly. */
class TruthfulReportIT {
    /** Axes that have fewer than two ticks, and labels that meet. */
    private static final String ILLEGIBLE = """
            () => [...document.querySelectorAll('main svg')].filter(svg => svg.checkVisibility()).flatMap(svg => {
              const bare = [...svg.querySelectorAll('.axes > g')].filter(axis => axis.querySelectorAll('path').length === 1 || (axis.matches(':first-child') && !axis.hasChildNodes()));
              const texts = [...svg.querySelectorAll('text')].filter(text => text.textContent.length > 1).map(text => [text.textContent, text.getBoundingClientRect()]);
              const met = texts.flatMap(([one, a], i) => texts.slice(0, i)
                  .filter(([, b]) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3).map(([other]) => `${one} meets ${other}`));
              return [...bare.map(() => 'a bare axis'), ...met].map(fault => `${svg.id}: ${fault}`);
            })""";

    @TempDir
    Path folder;

    @AutoClose
    private final Browser browser = new Browser(new NewContextOptions().setOffline(true));

    private final Page page = browser.page;

    @Test
    void itHasTheTerminalsNumbersComparisonsAndWarnings() throws IOException {
        Path table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count 1500").out());
        Cli run = open(
                "fit",
                table,
                "--cosmology flat-lcdm --cmb --particles 512 --compare-samples --compared-forms linear,quadratic --split far=z>0.3",
                List.of("--analysis", "empty --min-z 2.9", "--analysis", "near --max-z 0.3"));

        String[] omegaM = run.out()
                .lines()
                .filter(line -> line.startsWith("  omega_m"))
                .findFirst()
                .orElseThrow()
                .strip()
                .split(" +", -1);
        assertThat(page.locator("#results")).containsText(omegaM[1] + " ± " + omegaM[2]);
        assertThat(page.locator("#latex")).containsText(omegaM[1] + " \\pm " + omegaM[2]);
        assertThat(page.locator("#results"))
                .containsText(Pattern.compile(
                        "Contaminant formquadratic.*Contour area over the first.*Shift from the first"));
        assertThat(page.locator("#evidence"))
                .containsText(Pattern.compile("Log evidence.*linear.*quadratic \\(used\\)"));
        assertThat(page.locator("#problems")).containsText("empty: no object is in the sample");
        assertThat(page.locator("#x option").allTextContents())
                .doesNotHaveDuplicates()
                .contains("H₀", "Nuisance H₀");
        Stream.of("A", "omega_b_h2", "h0").forEach(name -> page.check("#corner-parameters [name=" + name + "]"));
        assertThat((List<?>) page.evaluate(ILLEGIBLE)).isEmpty();
        assertThat(page.locator("#corner [data-panel='omega_m omega_m'] path")
                        .last()
                        .boundingBox()
                        .height)
                .as("the height of a density")
                .isGreaterThan(50);
        browser.screenshot("report-compared");
        page.setViewportSize(375, 700);
        Stream.of("A", "omega_b_h2", "h0").forEach(name -> page.uncheck("#corner-parameters [name=" + name + "]"));
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
        browser.screenshot("report-phone");

        page.setViewportSize(700, 1000);
        page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
        assertThat(
                        page.evaluate(
                                "[...document.querySelectorAll('#results td')].every(cell => cell.getBoundingClientRect().right <= innerWidth)"))
                .isEqualTo(true);
        assertThat(browser.complaints).isEmpty();
    }

    @Test
    void paperHasEverySubsurveyAndAChainsNamesHaveNoDots() throws IOException {
        open(
                "fit",
                Detections.write(PopulationMock.draw(800, 1, Map.of()), folder.resolve("fits.jsonl")),
                PopulationMock.OPTIONS,
                "--cosmology flat-lcdm --particles 512 --chain",
                folder.resolve("chain"));
        Download figure = page.waitForDownload(() -> page.click("[data-download=checks]"));
        assertThat(figure.suggestedFilename()).isEqualTo("beams-main-checks-" + page.inputValue("#subsurvey") + ".svg");
        assertThat(figure.path()).content(UTF_8).contains("fits.jsonl", "Subsurvey " + page.inputValue("#subsurvey"));
        page.evaluate(
                "addEventListener('beforeprint', () => window.printed = document.querySelectorAll('#printed-checks svg[viewBox]').length)");

        page.pdf(new Page.PdfOptions().setFormat("A4").setPath(Path.of("target/screenshots/report.pdf")));

        assertThat(page.evaluate("window.printed")).isEqualTo(3);
        assertThat(Files.readAllLines(folder.resolve("chain.paramnames")))
                .map(line -> line.split("\t", -1)[0])
                .contains("limit_deep")
                .allMatch(name -> name.matches("\\w+"));
    }

    @Test
    void itShowsNoPriorAsAResultAndWeighsNoSingleForm() {
        open("fit --particles 128", Awkward.file("header-only.csv"));
        assertThat(page.locator("#problems")).containsText("so this is the prior");
        assertThat(page.locator("#tables")).isHidden();

        open("fit --particles 128 --cosmology flat-lcdm", Awkward.file("base.csv"));
        assertThat(page.locator("#contaminant-note")).containsText("uses the quadratic form");
        assertThat(page.locator("#forms")).isHidden();
        assertThat(page.locator("#results")).containsText("Objects120");
    }

    @Test
    void aBlindedReportsCommandNeedsItsKey() {
        Path table = Awkward.file("base.csv");
        open("fit --particles 128 --blinding-key secret", table);

        List<String> words = Cli.words(page.textContent("#command").replace("'", ""));
        Cli.run(words.subList(1, words.size())).requireRefusal("needs the blinding key");
        Cli.run("fit", table, "--report", folder.resolve("page.html")).requireRefusal("is a blinded report");
        assertThat(page.textContent("#data")).doesNotContain("\"mu\":");
    }

    @Test
    void aLightCurveIsDrawnWithTheEpochsThatItsFitRejected() throws IOException {
        Path curve = Files.writeString(
                folder.resolve("curve.dat"),
                Awkward.text("new-redshift/clean.dat")
                        .replace("542.867", "5428.67")
                        .replace("K1", "<img>"));

        open("lightcurves", SharedData.salt3Options(), curve, Awkward.file("ignore-file/removed.dat"));

        assertThat(page.locator("#curve .rejected")).hasCount(1);
        assertThat(page.locator("#curve .model[d]")).hasCount(4);
        assertThat((List<?>) page.evaluate(ILLEGIBLE)).isEmpty();
        browser.screenshot("curves");
        page.click("#next");
        assertThat(page.locator("#curve .rejected")).hasCount(0);
        assertThat(page.locator("main img")).hasCount(0);
        assertThat(browser.complaints).isEmpty();
    }

    private Cli open(Object... command) {
        Cli run = Cli.run(Cli.words(command), "--report", folder.resolve("page.html"))
                .requireSuccess();
        page.navigate(folder.resolve("page.html").toUri().toString());
        return run;
    }
}
