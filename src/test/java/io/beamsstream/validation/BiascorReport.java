package io.beamsstream.validation;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static io.beamsstream.validation.MarkdownTable.meanWithError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.biascor.CorrectionLearner;
import io.beamsstream.analysis.biascor.Simulation;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.SnanaSimulations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Regenerates the tables of {@code docs/validation.md} on SNANA's simulations, as {@link ValidationReport} does the rest. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class BiascorReport {
    private static final String POPULATION = SnanaSimulations.CUTS + " " + SnanaSimulations.POPULATION;
    private static final NormalDistribution NORMAL = new NormalDistribution();

    /** Thinning is random, so each simulation is thinned this many times. */
    private static final int THINNINGS = 3;

    /** Rows of each survey in the test of coverage. Five in eight pass the cuts. */
    private static final int ROWS = 3000;

    private final Map<Integer, List<Detection>> surveys = new HashMap<>();
    private final Map<List<Object>, BiasCorrection> corrections = new HashMap<>();

    @Test
    void likeTheSimulation() throws Exception {
        MarkdownTable table = new MarkdownTable(
                "Simulation | Objects | Ωm, uncorrected | Corrected | w0, corrected | Non-Ia | Counted | Uncorrected | Squared error of memberships | Classifier's | Uncorrected");
        double[] errors = new double[SnanaSimulations.COUNT];
        for (int number = 1; number <= errors.length; number++) {
            JsonNode uncorrected = fit(analysis(POPULATION, "flat-lcdm", null), survey(number), 1)
                    .estimate();
            Report report = fit(analysis(POPULATION, "flat-lcdm", correction(POPULATION, number)), survey(number), 1);
            JsonNode free = fit(analysis(POPULATION, "flat-wcdm", correction(POPULATION, number)), survey(number), 1)
                    .estimate();
            var truth = SnanaSimulations.Memberships.of(report, survey(number));
            errors[number - 1] = mean(report.estimate(), "omega_m") - SnanaSimulations.OMEGA_M;
            table.row(
                    "%d | %,d | %.3f | %.3f ± %.3f | %.2f ± %.2f | %d | %.0f | %.0f | %.4f | %.4f | %.4f",
                    number,
                    report.estimate().path("n").asInt(),
                    mean(uncorrected, "omega_m"),
                    mean(report.estimate(), "omega_m"),
                    sd(report.estimate(), "omega_m"),
                    mean(free, "w0"),
                    sd(free, "w0"),
                    truth.nonIa(),
                    number(report.contaminants(), "/expectedNonIa"),
                    number(report.contaminants(), "/uncorrectedExpectedNonIa"),
                    truth.squaredErrors().get("posteriorPIa"),
                    truth.squaredErrors().get("pIa"),
                    truth.squaredErrors().get("uncorrectedPosteriorPIa"));
            assertThat(report.estimate().at("/health/warnings")).isEmpty();

            assertThat(report.estimate().path("n")).isEqualTo(uncorrected.path("n"));
            assertThat(number(report.contaminants(), "/expectedNonIa")).isCloseTo(truth.nonIa(), withinPercentage(10));
            assertThat(truth.squaredErrors().get("posteriorPIa"))
                    .isLessThan(truth.squaredErrors().get("pIa"));
        }
        Page.put("biascor", table);
        assertThat(StatUtils.mean(errors)).isCloseTo(0, within(0.007));
    }

    /** By the posterior's mode. A change from the unthinned data is far better known than either error. */
    @Test
    void unlikeTheSimulation() throws Exception {
        Map<String, ToDoubleFunction<Detection>> kinds = new LinkedHashMap<>();
        kinds.put("Like the simulation", it -> 1);
        kinds.put(
                "Less dust at high z",
                it -> Math.exp(-12
                        * it.measurement().z()
                        * orZero(it.measurement().valueOf("SIM_AV")
                                / it.measurement().valueOf("SIM_RV"))));
        kinds.put(
                "A stretch that drifts",
                it -> NORMAL.cumulativeProbability(
                        1.2 * it.measurement().z() * orZero(it.measurement().valueOf("SIM_x1"))));
        kinds.put(
                "Shallower",
                it -> NORMAL.cumulativeProbability(((it.object().survey().equals("1") ? 21.6 : 22.9)
                                - it.measurement().salt().mB())
                        / 0.4));
        MarkdownTable table = new MarkdownTable(
                "The data | Error in Ωm | With the distance likelihood | Error in w0 | What the thinning adds | The same with a freer stretch");
        double[][] unthinned = null;
        List<Double> matter = new ArrayList<>();
        for (Map.Entry<String, ToDoubleFunction<Detection>> kind : kinds.entrySet()) {
            double[][] errors = new double[4][SnanaSimulations.COUNT];
            int draws = unthinned == null ? 1 : THINNINGS;
            for (int number = 1; number <= SnanaSimulations.COUNT; number++) {
                for (int draw = 0; draw < draws; draw++) {
                    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(100L * number + draw);
                    List<Detection> kept = survey(number).stream()
                            .filter(each ->
                                    random.nextDouble() < kind.getValue().applyAsDouble(each))
                            .toList();
                    errors[0][number - 1] +=
                            (mode(POPULATION, "flat-lcdm", number, kept).mode("omega_m") - SnanaSimulations.OMEGA_M)
                                    / draws;
                    errors[1][number - 1] += (mode(SnanaSimulations.CUTS, "flat-lcdm", number, kept)
                                            .mode("omega_m")
                                    - SnanaSimulations.OMEGA_M)
                            / draws;
                    errors[2][number - 1] +=
                            (mode(POPULATION, "flat-wcdm", number, kept).mode("w0") + 1) / draws;
                    errors[3][number - 1] +=
                            (mode(POPULATION, "flat-wcdm --systematic *", number, withFreeStretch(kept))
                                                    .mode("w0")
                                            + 1)
                                    / draws;
                }
            }
            table.row(
                    "%s | %s | %s | %s | %s | %s",
                    kind.getKey(),
                    meanWithError(errors[0], 3),
                    meanWithError(errors[1], 3),
                    meanWithError(errors[2], 2),
                    unthinned == null ? "" : meanWithError(MathArrays.ebeSubtract(errors[2], unthinned[2]), 2),
                    unthinned == null ? "" : meanWithError(MathArrays.ebeSubtract(errors[3], unthinned[3]), 2));
            unthinned = unthinned == null ? errors : unthinned;
            matter.add(StatUtils.mean(errors[0]));
        }
        Page.put("biascor thinned", table);
        assertThat(matter).allSatisfy(error -> assertThat(error).isCloseTo(0, within(0.011)));
    }

    /** Each survey and its simulation are drawn from all the rows, with none in common. */
    @Test
    void coverage() throws Exception {
        int count = Integer.getInteger("calibrated", 200);
        List<Detection> pool = SnanaSimulations.read(1, 2, 3, 4, 5);
        List<JsonNode> estimates = IntStream.rangeClosed(1, count)
                .parallel()
                .mapToObj(seed -> {
                    List<Detection> rows =
                            ListSampler.sample(RandomSource.XO_SHI_RO_256_PP.create((long) -seed), pool, 2 * ROWS);
                    BiasCorrection correction = learn(POPULATION, rows.subList(ROWS, 2 * ROWS));
                    return (JsonNode) fit(analysis(POPULATION, "flat-lcdm", correction), rows.subList(0, ROWS), seed)
                            .estimate();
                })
                .toList();
        double[] errors = estimates.stream()
                .mapToDouble(estimate -> mean(estimate, "omega_m") - SnanaSimulations.OMEGA_M)
                .toArray();
        Page.put(
                "biascor coverage",
                new MarkdownTable(
                                "Surveys | Error in Ωm | Its scatter | Posterior sd | Its part from the simulation | In the 68% interval | In the 95% interval ")
                        .row(
                                "%d | %s | %.4f | %.4f | %.4f | %.1f%% | %.1f%%",
                                count,
                                meanWithError(errors, 3),
                                Math.sqrt(StatUtils.variance(errors)),
                                average(estimates, estimate -> sd(estimate, "omega_m")),
                                average(
                                        estimates,
                                        estimate -> number(estimate, "/errorBudget/omega_m/bySystematic/biascor")),
                                100 * coverage(estimates, "interval68"),
                                100 * coverage(estimates, "interval95")));
        System.out.println(estimates.stream()
                        .filter(estimate -> !estimate.at("/health/warnings").isEmpty())
                        .count() + " surveys had a warning");
        assertThat(coverage(estimates, "interval68")).isBetween(0.58, 0.78);
    }

    private static double coverage(List<JsonNode> estimates, String interval) {
        String ends = "/parameters/omega_m/" + interval;
        return average(
                estimates,
                estimate -> number(estimate, ends + "/0") <= SnanaSimulations.OMEGA_M
                                && SnanaSimulations.OMEGA_M <= number(estimate, ends + "/1")
                        ? 1
                        : 0);
    }

    private static double average(List<JsonNode> estimates, ToDoubleFunction<JsonNode> figure) {
        return estimates.stream().mapToDouble(figure).average().orElseThrow();
    }

    /** Shifts along the line of constant distance, which let each survey's mean stretch have a slope and a curvature of its own. */
    private static List<Detection> withFreeStretch(List<Detection> survey) throws InvalidDetectionException {
        List<Detection> shifted = new ArrayList<>();
        for (Detection detection : survey) {
            Map<Shifts.Key, Double> moves = new HashMap<>();
            for (int power = 1; power <= 2; power++) {
                String name = "stretch" + detection.object().survey() + "-" + power;
                double move = Math.pow((detection.measurement().z() - 0.3) / 0.3, power);
                moves.put(new Shifts.Key(name, Shifts.Quantity.X1), move);
                moves.put(new Shifts.Key(name, Shifts.Quantity.MB), -0.145 * move);
            }
            Shifts shifts = Shifts.of(moves);
            shifted.add(detection.with(measurement -> measurement.with(shifts)));
        }
        return shifted;
    }

    private PosteriorMode mode(String options, String cosmology, int number, List<Detection> data) throws Exception {
        AnalysisSpec spec = analysis(options, cosmology, correction(options, number));
        Catalog catalog = new Catalog(AnalysisSpec.cutFields(List.of(spec)));
        data.forEach(catalog::apply);
        return PosteriorMode.of(AnalysisDefinition.of(spec.among(catalog.contents())), catalog);
    }

    private static Report fit(AnalysisSpec spec, List<Detection> data, int seed) {
        Catalog catalog = new Catalog(AnalysisSpec.cutFields(List.of(spec)));
        return new Engine(List.of(spec), Engine.sampler(512, seed), catalog, Map.of())
                .fit(data)
                .reports()
                .get(0);
    }

    private static AnalysisSpec analysis(String options, String cosmology, BiasCorrection correction) {
        AnalysisSpec spec = Cli.analyses(options, "--cosmology", cosmology).get(0);
        return correction == null ? spec : spec.with(Biascor.SETTING, Biascor.learnt(correction));
    }

    /** By the other four. */
    private BiasCorrection correction(String options, int number) throws Exception {
        List<Detection> others = new ArrayList<>();
        for (int other = 1; other <= SnanaSimulations.COUNT; other++) {
            others.addAll(other == number ? List.of() : survey(other));
        }
        return corrections.computeIfAbsent(List.of(options, number), unused -> learn(options, others));
    }

    private static BiasCorrection learn(String options, List<Detection> rows) {
        List<AnalysisSpec> analyses = Cli.analyses(options);
        Simulation simulation = new Simulation(AnalysisSpec.cutFields(analyses));
        try {
            simulation.add(rows, true);
            return CorrectionLearner.learn(simulation, analyses.get(0), Engine.EVALUATOR, warning -> {});
        } catch (TableException e) {
            throw new AssertionError(e);
        }
    }

    private List<Detection> survey(int number) throws Exception {
        if (!surveys.containsKey(number)) {
            surveys.put(number, SnanaSimulations.read(number));
        }
        return surveys.get(number);
    }

    private static double orZero(double value) {
        return Double.isFinite(value) ? value : 0;
    }
}
