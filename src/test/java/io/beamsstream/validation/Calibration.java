package io.beamsstream.validation;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.hipparchus.stat.inference.AlternativeHypothesis;
import org.hipparchus.stat.inference.BinomialTest;
import org.hipparchus.stat.inference.KolmogorovSmirnovTest;

/** Simulation-based calibration (Talts et al. 2018): truths drawn from the prior must rank uniformly in their posteriors. */
final class Calibration {
    private static final int BATCHES = 50;
    static final double ONE_SIGMA = 0.682689;

    private static final String PRIORS =
            "--prior omega_m=uniform(0.1,0.6) --prior omega_lambda=uniform(0.3,1.1) --prior h0=uniform(60,80)"
                    + " --prior sigma_ia=log-uniform(0.08,0.25) --prior A=log-uniform(0.3,3) --prior sigma_non_ia=log-uniform(0.3,1)"
                    + " --prior a0=gaussian(1.5,0.5) --prior a1=gaussian(0,1) --prior a2=gaussian(0,1)";
    private static final BeamsModel MODEL = Cli.analyses(PRIORS).get(0).models().get(0);

    /** The chance that a calibrated sampler fails any of the three tests on any parameter. */
    private static final double FALSE_FAILURE = 0.01;

    private record Trial(Map<String, Double> truth, Map<String, Double> ranks, JsonNode estimate) {}

    private final List<Trial> trials;

    Calibration(IntStream seeds, int objects, int particles) {
        trials = seeds.parallel()
                .mapToObj(seed -> trial(seed, objects, particles))
                .toList();
    }

    int surveys() {
        return trials.size();
    }

    static List<String> parameters() {
        return MODEL.names();
    }

    double[] ranks(String parameter) {
        return trials.stream()
                .mapToDouble(trial -> trial.ranks.get(parameter))
                .sorted()
                .toArray();
    }

    double uniformity(String parameter) {
        return new KolmogorovSmirnovTest().kolmogorovSmirnovTest(new UniformRealDistribution(), ranks(parameter));
    }

    /** How many of the published intervals hold their truth. */
    int covered(String parameter, String interval) {
        String pointer = "/parameters/" + parameter + "/" + interval;
        return (int) trials.stream()
                .filter(trial -> number(trial.estimate, pointer + "/0") <= trial.truth.get(parameter))
                .filter(trial -> number(trial.estimate, pointer + "/1") >= trial.truth.get(parameter))
                .count();
    }

    void assertCalibrated() {
        double level = FALSE_FAILURE / (3 * parameters().size());
        for (String parameter : parameters()) {
            assertThat(uniformity(parameter)).as("ranks of " + parameter).isGreaterThan(level);
            Map.of("interval68", ONE_SIGMA, "interval95", 0.95)
                    .forEach((interval, rate) -> assertThat(new BinomialTest()
                                    .binomialTest(
                                            trials.size(),
                                            covered(parameter, interval),
                                            rate,
                                            AlternativeHypothesis.TWO_SIDED))
                            .as(interval + " of " + parameter)
                            .isGreaterThan(level));
        }
    }

    /** The truth's rank in each parameter by {@link ImportanceSample}, for the same surveys as the sampler gets. */
    static List<double[]> ranksWithoutTheSampler(IntStream seeds, int objects) {
        AnalysisDefinition<?> definition =
                AnalysisDefinition.of(Cli.analyses(PRIORS).get(0));
        return seeds.parallel()
                .mapToObj(seed -> ranksWithoutTheSampler(definition, seed, objects))
                .toList();
    }

    private static <T extends FittedObject> double[] ranksWithoutTheSampler(
            AnalysisDefinition<T> definition, int seed, int objects) {
        Catalog catalog = new Catalog(Set.of());
        survey(seed, objects).forEach(catalog::apply);
        Sample<T> sample = new Sample<>(definition.rules(), catalog);
        sample.takeInCatalog();
        PosteriorModel<T> model = definition.models().get(0);
        ImportanceSample posterior = ImportanceSample.of(
                model.prior(),
                Engine.EVALUATOR.likelihood(model, sample.objects),
                truePoint(seed),
                RandomSource.XO_SHI_RO_256_PP.create(seed + (1L << 32)));
        assertThat(posterior.effectiveSize()).as("seed " + seed).isGreaterThan(50);
        return posterior.ranksOf(truePoint(seed));
    }

    private static Trial trial(int seed, int objects, int particles) {
        Report report = Engine.of(PRIORS, Engine.sampler(particles, seed)).stream(
                        survey(seed, objects), objects / BATCHES)
                .reports()
                .get(0);
        Samples samples = new Samples(report);
        Map<String, Double> truth = truth(seed);
        Map<String, Double> ranks = new HashMap<>();
        truth.forEach((name, value) -> ranks.put(name, samples.rankOf(name, value)));
        return new Trial(truth, ranks, report.estimate());
    }

    /** The seed is negated, so that the truth and the survey do not share their random numbers. */
    private static double[] truePoint(int seed) {
        return MODEL.draw(RandomSource.XO_SHI_RO_256_PP.create((long) -seed));
    }

    private static Map<String, Double> truth(int seed) {
        double[] point = truePoint(seed);
        Map<String, Double> truth = new HashMap<>();
        for (int i = 0; i < point.length; i++) {
            truth.put(parameters().get(i), MODEL.prior(i).value(point[i]));
        }
        return truth;
    }

    private static List<Detection> survey(int seed, int objects) {
        Map<String, Double> truth = truth(seed);
        String mock =
                "--count %d --seed %d --confirmed-share 0 --omega-m %s --omega-lambda %s --h0 %s --sigma-ia %s --odds-scale %s --sigma-non-ia %s --offset=%s,%s,%s"
                        .formatted(
                                objects,
                                seed,
                                truth.get("omega_m"),
                                truth.get("omega_lambda"),
                                truth.get("h0"),
                                truth.get("sigma_ia"),
                                truth.get("A"),
                                truth.get("sigma_non_ia"),
                                truth.get("a0"),
                                truth.get("a1"),
                                truth.get("a2"));
        return Detections.simulate(mock);
    }
}
