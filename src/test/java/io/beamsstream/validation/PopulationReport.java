package io.beamsstream.validation;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.sd;
import static io.beamsstream.validation.MarkdownTable.meanWithError;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.simulation.Departures;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.SnanaSimulations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Regenerates the population likelihood's tables in {@code docs/validation.md}, as {@link ValidationReport} does the rest. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class PopulationReport {
    private static final int SURVEYS = 5;
    private static final int OBJECTS = 30_000;
    private static final Departures ALL = new Departures(-0.7, 0.8, "i", 1, true);
    private static final String CUTS = " --cut " + FittedSurvey.QUALITY + ">0";
    private static final String REMEDIES = " --band-selection --typical-errors";

    @Test
    void calibration() throws IOException {
        int surveys = Integer.getInteger("calibrated", 400);
        PopulationCalibration calibration = new PopulationCalibration(surveys, 1350, 1500, 512);

        Map<String, List<Parameter>> rows = new LinkedHashMap<>();
        for (Parameter parameter : PopulationCalibration.parameters()) {
            boolean cosmological = parameter.label().group().equals("Cosmology");
            rows.computeIfAbsent(
                            cosmological
                                    ? "`" + parameter.name() + "`"
                                    : parameter.label().group(),
                            unused -> new ArrayList<>())
                    .add(parameter);
        }
        MarkdownTable table = new MarkdownTable(
                "Of " + surveys + " surveys | Parameters | In the 68% interval | In the 95% interval");
        rows.forEach((name, group) -> table.row(
                "%s | %d | %.1f%% | %.1f%%",
                name,
                group.size(),
                100 * calibration.coverage(group, "interval68"),
                100 * calibration.coverage(group, "interval95")));
        Page.put("population calibration", table);
        System.out.printf(
                "%d surveys were rebuilt on the way, and %d said that they disagree with the model%n",
                calibration.withRebuilds(), calibration.withDisagreements());
        rows.forEach((name, group) ->
                assertThat(calibration.coverage(group, "interval68")).as(name).isBetween(0.58, 0.78));
    }

    /** The scatter of a mean over seeds shows how many independent samples a fit is worth. */
    @Test
    void seeds() throws IOException {
        int seeds = Integer.getInteger("seeds", 40);
        List<String> des = Cli.words(SharedData.des(), SharedData.DES_SALT_OPTIONS, SharedData.desPopulationModel());
        List<String> snana = Cli.words(
                Files.write(Path.of("target", "snana.csv"), SnanaSimulations.csv(1)),
                SnanaSimulations.COLUMNS,
                SnanaSimulations.CUTS,
                SnanaSimulations.POPULATION);
        MarkdownTable table = new MarkdownTable(
                "Over " + seeds
                        + " seeds | Effective samples of Ωm, w0 and wa | Least and greatest sd of Ωm, against their mean | Scatter of the log evidence");
        addSeeds(table, "DES, flat wCDM", seeds, Cli.words(des, "--cosmology flat-wcdm"));
        addSeeds(table, "DES, w0–wa", seeds, Cli.words(des, "--cosmology flat-w0wa"));
        addSeeds(table, "12,000 of SNANA's, w0–wa", seeds, Cli.words(snana, "--cosmology flat-w0wa"));
        Page.put("population seeds", table);
    }

    private static void addSeeds(MarkdownTable table, String name, int seeds, List<String> options) {
        List<JsonNode> fits = IntStream.rangeClosed(1, seeds)
                .mapToObj(seed -> Json.parse(Cli.run("fit --json --seed", seed, options)
                        .requireSuccess()
                        .out()))
                .toList();
        String effective = Stream.of("omega_m", "w0", "wa")
                .filter(fits.get(0).get("parameters")::has)
                .map(parameter -> "%,.0f"
                        .formatted(100
                                * Math.rint(StatUtils.mean(each(fits, fit -> Math.pow(sd(fit, parameter), 2)))
                                        / StatUtils.variance(each(fits, fit -> mean(fit, parameter)))
                                        / 100)))
                .collect(Collectors.joining("; "));
        double[] sds = each(fits, fit -> sd(fit, "omega_m"));
        double least = StatUtils.min(sds) / StatUtils.mean(sds);
        double greatest = StatUtils.max(sds) / StatUtils.mean(sds);
        table.row(
                "%s | %s | %.2f, %.2f | %.2f",
                name,
                effective,
                least,
                greatest,
                Math.sqrt(StatUtils.variance(
                        each(fits, fit -> fit.get("logEvidence").asDouble()))));
        assertThat(List.of(least, greatest))
                .as(name)
                .allSatisfy(ratio -> assertThat(ratio).isBetween(0.85, 1.15));
    }

    private static double[] each(List<JsonNode> fits, ToDoubleFunction<JsonNode> figure) {
        return fits.stream().mapToDouble(figure).toArray();
    }

    @Test
    void lightCurves() throws IOException {
        MarkdownTable table = new MarkdownTable(
                "Likelihood | Error in Ωm | Its posterior sd | Error in w0 | Its posterior sd | Say that the model does not fit");
        Map<String, String> analyses = new LinkedHashMap<>();
        analyses.put("Distance", "");
        analyses.put("Population", PopulationMock.OPTIONS);
        analyses.put("Population with both options", PopulationMock.OPTIONS + REMEDIES);
        Map<String, double[]> errors = new HashMap<>();
        for (Map.Entry<String, String> analysis : analyses.entrySet()) {
            List<JsonNode> flat = fits(ALL, analysis.getValue() + " --cosmology flat-lcdm");
            List<JsonNode> free = fits(ALL, analysis.getValue() + " --cosmology flat-wcdm");
            double[] matter =
                    flat.stream().mapToDouble(fit -> mean(fit, "omega_m") - 0.3).toArray();
            double[] state =
                    free.stream().mapToDouble(fit -> mean(fit, "w0") + 1).toArray();
            errors.put(analysis.getKey(), new double[] {StatUtils.mean(matter), StatUtils.mean(state)});
            table.row(
                    "%s | %s | %.4f | %s | %.3f | %s",
                    analysis.getKey(),
                    meanWithError(matter, 4),
                    flat.stream()
                            .mapToDouble(fit -> sd(fit, "omega_m"))
                            .average()
                            .orElseThrow(),
                    meanWithError(state, 3),
                    free.stream().mapToDouble(fit -> sd(fit, "w0")).average().orElseThrow(),
                    analysis.getValue().isEmpty()
                            ? ""
                            : flat.stream()
                                            .filter(fit -> fit.at("/health/warnings")
                                                    .toString()
                                                    .contains("disagrees"))
                                            .count()
                                    + " of " + SURVEYS);
        }
        Page.put("population light curves", table);
        assertThat(errors.get("Population with both options")[0]).isBetween(-0.005, 0.005);
        assertThat(errors.get("Population with both options")[1]).isBetween(-0.05, 0.05);
    }

    /** By the posterior's mode, which at this size is its mean, and takes a second. */
    @Test
    void departures() throws IOException {
        Map<String, Departures> kinds = new LinkedHashMap<>();
        kinds.put("None", Departures.NONE);
        kinds.put("Skewed stretch", new Departures(-0.7, 0, null, 1, false));
        kinds.put("Scattered dust laws", new Departures(0, 0.8, null, 1, false));
        kinds.put("Selection in the i band", new Departures(0, 0, "i", 1, false));
        kinds.put("Those three, and core-collapse contaminants", ALL);
        MarkdownTable table = new MarkdownTable(
                "Departure | Error in w0 | What it adds | With `--band-selection` | Error in Ωm | With `--typical-errors` | With both");
        double[] baseline = modes(Departures.NONE, "flat-wcdm", "w0", -1);
        for (Map.Entry<String, Departures> kind : kinds.entrySet()) {
            double[] state = modes(kind.getValue(), "flat-wcdm", "w0", -1);
            table.row(
                    "%s | %s | %s | %s | %s | %s | %s",
                    kind.getKey(),
                    meanWithError(state, 3),
                    kind.getValue().equals(Departures.NONE)
                            ? ""
                            : meanWithError(MathArrays.ebeSubtract(state, baseline), 3),
                    meanWithError(modes(kind.getValue(), "flat-wcdm --band-selection", "w0", -1), 3),
                    meanWithError(modes(kind.getValue(), "flat-lcdm", "omega_m", 0.3), 4),
                    meanWithError(modes(kind.getValue(), "flat-lcdm --typical-errors", "omega_m", 0.3), 4),
                    meanWithError(modes(kind.getValue(), "flat-lcdm" + REMEDIES, "omega_m", 0.3), 4));
        }
        Page.put("population departures", table);
        assertThat(StatUtils.mean(modes(kinds.get("Selection in the i band"), "flat-wcdm --band-selection", "w0", -1)))
                .isBetween(-0.05, 0.05);
    }

    private static List<JsonNode> fits(Departures departures, String options) throws IOException {
        List<JsonNode> estimates = new ArrayList<>();
        for (int seed = 1; seed <= SURVEYS; seed++) {
            estimates.add(
                    Cli.run("fit --json --particles 512", options + CUTS, FittedSurvey.table(OBJECTS, seed, departures))
                            .estimate());
        }
        return estimates;
    }

    /** Less the truth, for each survey. */
    private static double[] modes(Departures departures, String cosmology, String parameter, double truth)
            throws IOException {

        double[] errors = new double[SURVEYS];
        for (int seed = 1; seed <= SURVEYS; seed++) {
            errors[seed - 1] =
                    PosteriorMode.of(FittedSurvey.table(OBJECTS, seed, departures), CUTS + " --cosmology " + cosmology)
                                    .mode(parameter)
                            - truth;
        }
        return errors;
    }
}
