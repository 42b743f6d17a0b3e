package io.beamsstream.validation;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static io.beamsstream.validation.MarkdownTable.meanWithError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.Report;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.validation.Samples.Ellipse;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.hipparchus.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.lines.SeriesLines;

/**
 * Regenerates the tables and figures of {@code docs/validation.md}. Its name keeps it out of the ordinary build. Each part
 * writes what it found before it judges it, and mocks take the seeds 1, 2, 3 and so on.
 */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class ValidationReport {
    private static final List<String> SAMPLES = List.of("BEAMS", "spectro", "cut", "cut, clipped");

    @Test
    void recovery() throws IOException {
        List<Report> reports = PaperMock.samples(1, 2048);
        Page.put("recovery", truthTable(reports.get(0).estimate(), PaperMock.TRUTH));

        XYChart chart = Page.chart("omega_m", "omega_lambda");
        for (int i = 0; i < reports.size(); i++) {
            double[][] outline = new Samples(reports.get(i)).ellipse().outline(Ellipse.TWO_SIGMA);
            Page.line(chart, SAMPLES.get(i), outline[0], outline[1]);
        }
        Page.dots(chart, "truth", new double[] {0.3}, new double[] {0.7}).setMarkerColor(Color.BLACK);
        Page.save("contours", chart);
        PaperMock.assertRecovers(reports.get(0).estimate(), PaperMock.TRUTH);
    }

    @Test
    void traditionalSamples() throws IOException {
        record Fit(double objects, Ellipse ellipse) {}
        List<List<Fit>> mocks = IntStream.rangeClosed(1, 60)
                .parallel()
                .mapToObj(seed -> PaperMock.samples(seed, 1024).stream()
                        .map(report -> new Fit(number(report.estimate(), "/n"), new Samples(report).ellipse()))
                        .toList())
                .toList();

        MarkdownTable table = new MarkdownTable(
                "Sample | Objects | Area / spectro | Bias in Ωm | Bias in ΩΛ | Truth inside 1σ | Truth inside 2σ");
        for (int sample = 0; sample < SAMPLES.size(); sample++) {
            int index = sample;
            List<Ellipse> fits =
                    mocks.stream().map(mock -> mock.get(index).ellipse).toList();
            DescriptiveStatistics area = statistics(mocks.stream()
                    .mapToDouble(mock ->
                            mock.get(index).ellipse.area() / mock.get(1).ellipse.area())
                    .toArray());
            table.row(
                    "%s | %.0f | %.3f (sd %.3f) | %s | %s | %d of %d | %d of %d",
                    SAMPLES.get(sample),
                    mocks.stream()
                            .mapToDouble(mock -> mock.get(index).objects)
                            .average()
                            .orElseThrow(),
                    area.getMean(),
                    area.getStandardDeviation(),
                    meanWithError(
                            fits.stream().mapToDouble(fit -> fit.x() - 0.3).toArray(), 3),
                    meanWithError(
                            fits.stream().mapToDouble(fit -> fit.y() - 0.7).toArray(), 3),
                    fits.stream().filter(fit -> fit.miss() < Ellipse.ONE_SIGMA).count(),
                    fits.size(),
                    fits.stream().filter(fit -> fit.miss() < Ellipse.TWO_SIGMA).count(),
                    fits.size());
        }
        Page.put("samples", table);
        assertThat(mocks.stream()
                        .mapToDouble(mock ->
                                mock.get(0).ellipse.area() / mock.get(1).ellipse.area())
                        .average()
                        .orElseThrow())
                .isBetween(PaperMock.LEAST_AREA_RATIO, PaperMock.GREATEST_AREA_RATIO);
    }

    @Test
    void contaminantForms() throws IOException {
        List<Map<String, JsonNode>> mocks = IntStream.rangeClosed(1, 5)
                .parallel()
                .mapToObj(seed -> PaperMock.forms(seed, 2048))
                .toList();

        MarkdownTable table = new MarkdownTable(
                "Mock | Δχ² quadratic | Δχ² cubic | Δχ² Padé | ln Z, quadratic less linear | P(quadratic) | P(cubic) | P(Padé)");
        table.row("Kunz et al. | -192.9 | -193.3 | -193.4 | | | |");
        for (Map<String, JsonNode> forms : mocks) {
            table.row(
                    "seed %d | %.1f | %.1f | %.1f | %.1f | %.2f | %.2f | %.2f",
                    mocks.indexOf(forms) + 1,
                    number(forms.get("quadratic"), "/deltaChi2"),
                    number(forms.get("cubic"), "/deltaChi2"),
                    number(forms.get("pade"), "/deltaChi2"),
                    number(forms.get("quadratic"), "/logEvidence") - number(forms.get("linear"), "/logEvidence"),
                    number(forms.get("quadratic"), "/probability"),
                    number(forms.get("cubic"), "/probability"),
                    number(forms.get("pade"), "/probability"));
        }
        Page.put("forms", table);
        mocks.forEach(PaperMock::assertRejectsLinear);
    }

    @Test
    void uselessClassifier() throws IOException {
        JsonNode honest = PaperMock.fit("", 2048);
        JsonNode useless = PaperMock.fit("--fixed-p 0.3", 2048);

        MarkdownTable table = new MarkdownTable("Probabilities | A expected | A | Ωm | ΩΛ");
        table.row(
                "true | 1 | %s | %s | %s",
                withError(honest, "A"), withError(honest, "omega_m"), withError(honest, "omega_lambda"));
        table.row(
                "all 0.3 | 4.67 | %s | %s | %s",
                withError(useless, "A"), withError(useless, "omega_m"), withError(useless, "omega_lambda"));
        Page.put("classifier", table);
        PaperMock.assertRecovers(useless, Map.of("A", 14.0 / 3));
        assertThat(pull(useless, "omega_m", mean(honest, "omega_m"))).isBetween(-1.0, 1.0);
    }

    @Test
    void areaAgainstSize() throws IOException {
        double[] sizes = {10_000, 20_000, 40_000, 80_000, 160_000};
        double[] areas = Arrays.stream(sizes)
                .map(size -> new Samples(Engine.of(PaperMock.BEAMS)
                                .fit(Detections.simulate("--count " + (int) size))
                                .reports()
                                .get(0))
                        .ellipse()
                        .area())
                .toArray();

        SimpleRegression line = new SimpleRegression();
        MarkdownTable table = new MarkdownTable("Objects | Area of the 1σ ellipse | Area × objects");
        for (int i = 0; i < sizes.length; i++) {
            line.addData(Math.log(sizes[i]), Math.log(areas[i]));
            table.row("%,.0f | %.5f | %.0f", sizes[i], areas[i], areas[i] * sizes[i]);
        }
        Page.put(
                "area",
                table.row("slope in logs | %.3f ± %.3f | expected: -1", line.getSlope(), line.getSlopeStdErr()));
        assertThat(line.getSlope()).isCloseTo(-1, within(0.1));
    }

    @Test
    void toyModel() throws IOException {
        MarkdownTable table = new MarkdownTable("Δ | x | x·Δ | ln B from the membership");
        for (double[] toy : new double[][] {{1, 0.5}, {2, -1.5}, {4, 2}}) {
            table.row(
                    "%.0f | %.1f | %.1f | %.5f",
                    toy[0], toy[1], toy[0] * toy[1], ToyModel.logBayesFactor(toy[0], toy[1]));
        }
        Page.put("toy", table);
        assertThat(ToyModel.logBayesFactor(2, 1)).isCloseTo(2, within(1e-5));
    }

    @Test
    void calibration() throws IOException {
        int surveys = 1000;
        Calibration study = new Calibration(IntStream.rangeClosed(1, surveys), 500, 2048);

        XYChart chart = Page.chart("rank of the truth in the posterior", "share of surveys below, less the rank");
        for (String parameter : Calibration.parameters()) {
            double[] ranks = study.ranks(parameter);
            Page.line(
                            chart,
                            parameter,
                            ranks,
                            IntStream.range(0, surveys)
                                    .mapToDouble(i -> (i + 0.5) / surveys - ranks[i])
                                    .toArray())
                    .setLineStyle(SeriesLines.SOLID)
                    .setLineWidth(1);
        }
        double limit = 1.358 / Math.sqrt(surveys);
        Page.line(chart, "95% limit for one curve", new double[] {0, 1, 1, 0}, new double[] {
                    limit, limit, -limit, -limit
                })
                .setLineColor(Color.GRAY)
                .setLineStyle(SeriesLines.DASH_DASH);
        Page.save("ranks", chart);
        Page.put("calibration", coverage(study));
        study.assertCalibrated();
    }

    /** Large enough that most refreshes propose from the quadratic surrogate. */
    @Test
    void calibrationOfLargeSurveys() throws IOException {
        Calibration study = new Calibration(IntStream.rangeClosed(1001, 2000), 5000, 1024);

        Page.put("calibration-large", coverage(study));
        study.assertCalibrated();
    }

    /** Tells a fault of the sampler from the luck of the surveys, and that from a fault of the mocks or the likelihood. */
    @Test
    void calibrationWithoutTheSampler() throws IOException {
        MarkdownTable table = new MarkdownTable("Surveys | "
                + Calibration.parameters().stream().map("`%s`"::formatted).collect(Collectors.joining(" | "))
                + " | Standard error");
        addExactCoverage(table, "The same, of 500 objects", 1, 1000, 500);
        addExactCoverage(table, "The same, of 5,000 objects", 1001, 1000, 5000);
        addExactCoverage(table, "4,000 new ones of 500 objects", 2001, 4000, 500);
        addExactCoverage(table, "2,000 new ones of 5,000 objects", 6001, 2000, 5000);
    }

    private static void addExactCoverage(MarkdownTable table, String name, int firstSeed, int surveys, int objects)
            throws IOException {
        List<double[]> ranks =
                Calibration.ranksWithoutTheSampler(IntStream.range(firstSeed, firstSeed + surveys), objects);
        double[] covered = IntStream.range(0, Calibration.parameters().size())
                .mapToDouble(i -> 100.0
                        * ranks.stream()
                                .filter(each -> Math.abs(each[i] - 0.5) < Calibration.ONE_SIGMA / 2)
                                .count()
                        / surveys)
                .toArray();
        double error = binomialError(Calibration.ONE_SIGMA, surveys);
        Page.put(
                "calibration without the sampler",
                table.row(
                        "%s | %s | %.1f%%",
                        name,
                        Arrays.stream(covered).mapToObj("%.1f%%"::formatted).collect(Collectors.joining(" | ")),
                        error));
        assertThat(Arrays.stream(covered))
                .allSatisfy(share -> assertThat(share).isCloseTo(100 * Calibration.ONE_SIGMA, within(3.5 * error)));
    }

    private static MarkdownTable coverage(Calibration study) {
        int surveys = study.surveys();
        MarkdownTable table =
                new MarkdownTable("Parameter | Uniformity of ranks, p | In the 68% interval | In the 95% interval");
        for (String parameter : Calibration.parameters()) {
            table.row(
                    "`%s` | %.2f | %.1f%% | %.1f%%",
                    parameter,
                    study.uniformity(parameter),
                    100.0 * study.covered(parameter, "interval68") / surveys,
                    100.0 * study.covered(parameter, "interval95") / surveys);
        }
        return table.row(
                "expected of %d surveys | | 68.3 ± %.1f%% | 95.0 ± %.1f%%",
                surveys, binomialError(Calibration.ONE_SIGMA, surveys), binomialError(0.95, surveys));
    }

    @Test
    void twoPopulations() throws IOException {
        List<JsonNode> fits =
                IntStream.rangeClosed(1, 3).mapToObj(TwoPopulations::fit).toList();
        double[] evidence =
                fits.stream().mapToDouble(fit -> number(fit, "/logEvidence")).toArray();

        Page.put("populations", truthTable(fits.get(1), TwoPopulations.TRUTH));
        Page.put(
                "population evidence",
                new MarkdownTable("Populations fitted | 1 | 2 | 3")
                        .row(
                                "ln Z, less that of two | %.1f | 0 | %.1f",
                                evidence[0] - evidence[1], evidence[2] - evidence[1]));
        PaperMock.assertRecovers(fits.get(1), TwoPopulations.TRUTH);
        assertThat(evidence[1]).isGreaterThan(evidence[0] + 5).isGreaterThan(evidence[2]);
    }

    @Test
    void drift() throws IOException {
        int objects = 20_000;
        int cleanSurveys = 200;
        int steppedSurveys = 40;
        int falseAlarms = (int) IntStream.rangeClosed(1, cleanSurveys)
                .parallel()
                .filter(seed -> DriftWatch.of(objects, 0, seed).firstAlarm(0).isPresent())
                .count();
        List<DriftWatch> stepped = IntStream.rangeClosed(1, steppedSurveys)
                .parallel()
                .mapToObj(seed -> DriftWatch.of(objects, 0.05, seed))
                .toList();
        DescriptiveStatistics delays = statistics(stepped.stream()
                .flatMapToInt(watch -> watch.firstAlarm(objects / 2).stream())
                .mapToDouble(at -> at - objects / 2.0)
                .toArray());

        double upperLimit =
                new BetaDistribution(falseAlarms + 1, cleanSurveys - falseAlarms).inverseCumulativeProbability(0.95);
        Page.put(
                "drift",
                new MarkdownTable("Mocks | Alarm sounded in | Detail")
                        .row(
                                "clean | %d of %d | %.1f%%, and below %.1f%% at 95%% confidence",
                                falseAlarms, cleanSurveys, 100.0 * falseAlarms / cleanSurveys, 100 * upperLimit)
                        .row(
                                "0.05 mag step | %d of %d | after a median of %.0f objects, and at most %.0f",
                                delays.getN(), steppedSurveys, delays.getPercentile(50), delays.getMax()));
        XYChart chart = Page.chart("objects received (the step is at 10,000)", "significance / threshold");
        plotDrift(chart, "0.05 mag step", stepped.get(0));
        plotDrift(chart, "clean", DriftWatch.of(objects, 0, 1));
        Page.line(chart, "alarm", new double[] {0, objects}, new double[] {1, 1})
                .setLineColor(Color.GRAY)
                .setLineStyle(SeriesLines.DASH_DASH);
        Page.save("drift", chart);
        assertThat(falseAlarms).isLessThan(cleanSurveys / 20);
        assertThat(delays.getN()).isEqualTo(steppedSurveys);
    }

    @Test
    void des(@TempDir Path folder) throws IOException {
        DesCheck des = new DesCheck(folder);

        Page.put(
                "des memberships",
                new MarkdownTable("Correlation | Our sum | Their sum")
                        .row(
                                "%.4f | %.1f | %.1f",
                                des.correlation(),
                                Arrays.stream(des.ours).sum(),
                                Arrays.stream(des.theirs).sum()));
        MarkdownTable table = new MarkdownTable("Parameter | Particles | Metropolis chain | j* | r");
        des.particles
                .path("parameters")
                .fieldNames()
                .forEachRemaining(name -> table.row(
                        "`%s` | %s | %s | %.0f | %.5f",
                        name,
                        withError(des.particles, name),
                        withError(des.chain, name),
                        number(des.chain, "/diagnostics/spectralTest/" + name + "/jStar"),
                        number(des.chain, "/diagnostics/spectralTest/" + name + "/r")));
        Page.put("des samplers", table);
        des.assertHolds();
    }

    @Test
    void ridge(@TempDir Path folder) throws IOException {
        DescriptiveStatistics ratios = new DescriptiveStatistics();
        for (int seed = 1; seed <= 200; seed++) {
            ratios.addValue(DesRidge.fit(seed, folder).errorRatio());
        }
        Page.put(
                "ridge",
                new MarkdownTable("Seeds | Mean | Standard deviation | Least | Greatest")
                        .row(
                                "%d | %.3f | %.3f | %.3f | %.3f",
                                ratios.getN(),
                                ratios.getMean(),
                                ratios.getStandardDeviation(),
                                ratios.getMin(),
                                ratios.getMax()));
        assertThat(List.of(ratios.getMin(), ratios.getMax()))
                .allSatisfy(ratio -> assertThat(ratio).isBetween(0.85, 1.15));
    }

    private static void plotDrift(XYChart chart, String name, DriftWatch watch) {
        int[] batches = IntStream.range(0, watch.readings().size())
                .filter(i -> watch.readings().get(i).has("threshold"))
                .toArray();
        Page.line(
                        chart,
                        name,
                        Arrays.stream(batches)
                                .mapToDouble(i -> (i + 1.0) * DriftWatch.BATCH)
                                .toArray(),
                        Arrays.stream(batches)
                                .mapToObj(watch.readings()::get)
                                .mapToDouble(
                                        reading -> number(reading, "/significance") / number(reading, "/threshold"))
                                .toArray())
                .setLineStyle(SeriesLines.SOLID);
    }

    private static MarkdownTable truthTable(JsonNode estimate, Map<String, Double> truth) {
        MarkdownTable table = new MarkdownTable("Parameter | Truth | Estimate | Off by, in sd");
        truth.forEach((name, value) -> table.row(
                "`%s` | %s | %s | %+.1f", name, value, withError(estimate, name), pull(estimate, name, value)));
        return table;
    }

    private static String withError(JsonNode estimate, String parameter) {
        return "%.3f ± %.3f".formatted(mean(estimate, parameter), sd(estimate, parameter));
    }

    private static double binomialError(double rate, int trials) {
        return 100 * Math.sqrt(rate * (1 - rate) / trials);
    }

    private static DescriptiveStatistics statistics(double[] values) {
        return new DescriptiveStatistics(values);
    }
}
