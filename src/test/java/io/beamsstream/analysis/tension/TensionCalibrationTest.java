package io.beamsstream.analysis.tension;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.FittedObject;
import io.beamsstream.simulation.MockSurvey;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.assertj.core.api.SoftAssertions;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.hipparchus.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the model is right, the p-values of tensions are uniform. -Dsurveys sets how many mocks, and -Dseed the first. */
class TensionCalibrationTest {
    private static final int SURVEYS = Integer.getInteger("surveys", 20);
    private static final int FIRST_SEED = Integer.getInteger("seed", 1);
    private static final int GROUPS = 8;

    private final Map<String, DoubleStream.Builder> pValues = new LinkedHashMap<>();

    private record Fitted<T extends FittedObject>(FrozenSample<T> sample, PosteriorSamples<T> posterior) {
        static <T extends FittedObject> Fitted<T> of(AnalysisDefinition<T> definition, Catalog catalog, long seed) {
            Sample<T> sample = new Sample<>(definition.rules(), catalog);
            sample.takeInCatalog();
            FrozenSample<T> frozen =
                    new FrozenSample<>(definition.models().get(0), sample.objects, sample.slotsByRow());
            return new Fitted<>(
                    frozen, frozen.fit(512, Engine.EVALUATOR, RandomSource.XO_SHI_RO_256_PP.create(seed), () -> false));
        }

        Function<IntPredicate, Tension> splits() {
            ScoreTest.Whole whole = new ScoreTest(posterior, Engine.EVALUATOR).within(sample);
            return side -> whole.against(
                            sample.only(
                                    2
                                                            * IntStream.of(sample.slots())
                                                                    .filter(side)
                                                                    .count()
                                                    > sample.slots().length
                                            ? side.negate()
                                            : side),
                            name -> true)
                    .orElseThrow();
        }

        Tension withProbes() {
            return new ScoreTest(posterior, Engine.EVALUATOR)
                    .againstProbes(sample)
                    .orElseThrow();
        }
    }

    @ParameterizedTest
    @CsvSource({"distance, flat-lcdm, 1", "distance, flat-w0wa, 1", "population, flat-wcdm, 2"})
    void ofSplits(String likelihood, String cosmology, int cost) {
        boolean population = likelihood.equals("population");
        AnalysisSpec spec = Cli.analyses(population ? PopulationMock.OPTIONS : "", "--cosmology", cosmology)
                .get(0);
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SURVEYS / cost; seed++) {
            Catalog catalog = catalogOf(
                    population ? PopulationMock.draw(2000, seed, Map.of()).stream() : mock("--count 2000", seed));
            Function<IntPredicate, Tension> splits =
                    Fitted.of(AnalysisDefinition.of(spec), catalog, seed).splits();
            record("a half", splits.apply(slot -> slot % 2 == 0).pValue());
            record(
                    "redshift",
                    splits.apply(slot -> catalog.at(slot).measurement().z() > 0.3)
                            .pValue());
            record(
                    "probability",
                    splits.apply(slot -> catalog.at(slot).measurement().pIa() > 0.8)
                            .pValue());
            IntStream.range(0, GROUPS)
                    .forEach(group -> record(
                            "20 objects",
                            splits.apply(slot -> slot % 100 == group).pValue()));
            List<Tension> groups = IntStream.range(0, GROUPS)
                    .mapToObj(group -> splits.apply(slot -> slot % GROUPS == group))
                    .toList();
            groups.forEach(tension -> record("an eighth", tension.pValue()));
            record(
                    "the worst of eight",
                    groups.stream()
                            .mapToDouble(tension -> tension.pValueAmong(GROUPS))
                            .min()
                            .orElseThrow());
        }

        assertUniform(likelihood + ", " + cosmology);
    }

    /** The probes' measurements are fixed, so each survey's truth is drawn from what they alone allow. */
    @ParameterizedTest
    @CsvSource({"flat-lcdm, --cmb", "flat-wcdm, --bao BAO", "flat-wcdm, --bao BAO --cmb"})
    void ofProbes(String cosmology, String probes) {
        AnalysisSpec spec = Cli.analyses(
                        "--contaminant none --cosmology",
                        cosmology,
                        probes.replace("BAO", SharedData.bao().toString()))
                .get(0);
        PosteriorSamples<?> alone = Fitted.of(AnalysisDefinition.of(spec), new Catalog(Set.of()), FIRST_SEED).posterior;
        int seed = FIRST_SEED;
        for (double[] truth : alone.resampled(SURVEYS)) {
            int w0 = alone.prior().coordinateOf("w0");
            Catalog catalog = catalogOf(mock(
                    "--count 2000 --fixed-p 1 --p-power 1000 --z-mean 0.5 --z-sd 0.3 --omega-m " + truth[0] + " --w0 "
                            + (w0 < 0 ? -1 : truth[w0]),
                    ++seed));
            record(
                    "probes",
                    Fitted.of(AnalysisDefinition.of(spec), catalog, seed)
                            .withProbes()
                            .pValue());
        }

        assertUniform(cosmology + ", " + probes);
    }

    private static Stream<Detection> mock(String options, long seed) {
        return MockSurvey.draw(Cli.mock(options), RandomSource.XO_SHI_RO_256_PP.create(seed));
    }

    private static Catalog catalogOf(Stream<Detection> detections) {
        Catalog catalog = new Catalog(Set.of());
        detections.forEach(catalog::apply);
        return catalog;
    }

    private void record(String kind, double pValue) {
        pValues.computeIfAbsent(kind, unused -> DoubleStream.builder()).add(pValue);
    }

    private void assertUniform(String name) {
        SoftAssertions softly = new SoftAssertions();
        pValues.forEach((kind, builder) -> {
            double[] values = builder.build().toArray();
            double uniform =
                    new KolmogorovSmirnovTest().kolmogorovSmirnovTest(new UniformRealDistribution(0, 1), values);
            DoubleUnaryOperator below = level ->
                    100.0 * DoubleStream.of(values).filter(p -> p < level).count() / values.length;
            System.out.printf(
                    "TENSION %s, %s: %d tests, below 0.5 %.0f%%, 0.05 %.1f%%, 0.01 %.1f%%, 0.001 %.2f%%, KS %.3f%n",
                    name,
                    kind,
                    values.length,
                    below.applyAsDouble(0.5),
                    below.applyAsDouble(0.05),
                    below.applyAsDouble(0.01),
                    below.applyAsDouble(0.001),
                    uniform);
            softly.assertThat(uniform).as(name + ", " + kind).isGreaterThan(1e-4);
        });
        softly.assertAll();
    }
}
