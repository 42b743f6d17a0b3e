package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.DataServer;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Robust;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From the light curves that Pantheon+ published to its fits and its cosmology. Prints the figures of docs/validation.md. */
class PantheonPlusTest {
    private static final Map<String, String> NUMBERS = Map.of("CSP", "5", "FOUNDATION", "150", "PS1MD", "15");
    private static final String FIT = "fit --json --cosmology flat-lcdm --default-p 0.99 --peculiar-velocity 0";

    /** They are in another of the release's folders. */
    private static final List<String> NOT_IN_CSPS_FOLDER = List.of("2012fr", "2012ht", "2013aa", "2015F", "2017cbv");

    private static Cli all;

    @TempDir
    Path folder;

    @BeforeEach
    void fitEveryCurveOnce() {
        SharedData.with(DataSet.PANTHEON_PLUS_PHOTOMETRY);
        all = all == null ? Cli.run("lightcurves pantheon-plus-photometry").requireSuccess() : all;
    }

    @AfterEach
    void restore() {
        System.clearProperty(DataCache.PROPERTY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"CSP", "FOUNDATION", "PS1MD"})
    void theFitsAreThePublishedOnes(String survey) throws IOException {
        Map<String, Csv.Row> ours = Csv.parse(all.out()).stream()
                .filter(row -> row.text("IDSURVEY").equals(survey))
                .collect(Collectors.toMap(row -> row.text("CID"), row -> row));
        List<Csv.Row> theirs = Csv.parse(published()).stream()
                .filter(row -> row.text("IDSURVEY").equals(NUMBERS.get(survey)))
                .filter(row -> !(survey.equals("CSP") && NOT_IN_CSPS_FOLDER.contains(row.text("CID"))))
                .toList();
        List<Csv.Row> fitted =
                theirs.stream().filter(row -> ours.containsKey(row.text("CID"))).toList();
        double[] differences = fitted.stream()
                .mapToDouble(row -> distance(ours.get(row.text("CID"))) - distance(row))
                .toArray();
        System.out.printf(
                "%s: %d of %d, median %.4f, scatter %.4f%n",
                survey, fitted.size(), theirs.size(), Robust.median(differences), Robust.scatter(differences));

        assertThat((double) fitted.size()).isGreaterThanOrEqualTo(0.97 * theirs.size());
        assertThat(Robust.median(differences)).isCloseTo(0, within(0.005));
        assertThat(Robust.scatter(differences)).isLessThan(0.02);
        assertThat(fitted)
                .allSatisfy(row ->
                        assertThat(ours.get(row.text("CID")).number("zHD")).isCloseTo(row.number("zHD"), within(1e-4)));
        assertThat(all.err()).doesNotContain("warning");
    }

    @Test
    void threeCommandsGiveTheCosmologyOfThePublishedFits() throws IOException {
        String published = published();
        try (DataServer server = DataServer.mirroring(SharedData.with())) {
            System.setProperty(DataCache.PROPERTY, folder.resolve("cache").toString());
            Cli.run("download pantheon-plus-photometry --mirror", server.url()).requireSuccess();
        }
        String fits = Cli.run("lightcurves pantheon-plus-photometry --quality-cuts")
                .requireSuccess()
                .out();
        JsonNode whole = fit(fits);

        Set<String> common = keys(fits);
        common.retainAll(keys(published));
        JsonNode ours = fit(only(common, fits));
        JsonNode theirs = fit(only(common, published));
        for (JsonNode estimate : List.of(whole, ours, theirs)) {
            System.out.printf(
                    "n %s: omega_m %.3f ± %.3f%n",
                    estimate.path("n"), Json.mean(estimate, "omega_m"), Json.sd(estimate, "omega_m"));
        }

        assertThat(Json.pull(theirs, "omega_m", Json.mean(ours, "omega_m"))).isCloseTo(0, within(0.5));
        assertThat(Json.pull(theirs, "omega_m", Json.mean(whole, "omega_m"))).isCloseTo(0, within(0.5));
    }

    private JsonNode fit(String table) throws IOException {
        return Cli.run(FIT, "--distance salt", Files.writeString(folder.resolve("fits.csv"), table))
                .estimate();
    }

    private static String published() throws IOException {
        return Files.readString(SharedData.table("Pantheon+SH0ES.dat"))
                .replaceAll("(?m) +$", "")
                .replaceAll(" +", ",");
    }

    private static Set<String> keys(String table) {
        return table.lines().skip(1).map(PantheonPlusTest::key).collect(Collectors.toCollection(HashSet::new));
    }

    private static String only(Set<String> keys, String table) {
        return table.lines()
                .filter(line -> line.startsWith("CID") || keys.contains(key(line)))
                .collect(Collectors.joining("\n"));
    }

    private static String key(String line) {
        String[] cells = line.split(",", 3);
        return cells[0] + " " + NUMBERS.getOrDefault(cells[1], cells[1]);
    }

    /** With the slopes that Pantheon+ found. */
    private static double distance(Csv.Row fit) {
        return -2.5 * Math.log10(fit.number("x0")) + 0.148 * fit.number("x1") - 3.09 * fit.number("c");
    }
}
