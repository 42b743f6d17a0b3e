package io.beamsstream.model.systematics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.cli.Cli;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.model.covariance.PublishedCovariance;
import io.beamsstream.model.distance.DistanceLikelihood;
import io.beamsstream.model.parameter.Features;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.gradient.CurvedCoordinates;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShiftedLikelihoodTest {
    private static final List<String> NAMES = List.of("all", "most", "few");

    @Property(seed = "41", tries = 40)
    void theKernelsSeeTheObjectsThatTheAmplitudesMove(@ForAll boolean population, @ForAll long seed) {
        Random random = new Random(seed);
        String options = (population ? PopulationMock.OPTIONS : "") + " --cosmology flat-lcdm";
        List<Detection> survey = withShifts(PopulationMock.draw(1 + random.nextInt(600), seed, Map.of()), random);
        AnalysisDefinition<?> shifted = define(options + " --systematic *");
        double[] point = shifted.models().get(0).prior().draw(RandomSource.SPLIT_MIX_64.create(seed));
        double[] own = Arrays.copyOf(point, point.length - NAMES.size());
        List<String> names = List.copyOf(shifted.spec().contents().systematics());

        List<Detection> moved = survey.stream()
                .map(each -> each.with(it -> less(it, name -> point[own.length + names.indexOf(name)])))
                .toList();

        double expected = posterior(define(options), moved).at(new double[][] {own})[0];
        assertThat(posterior(shifted, survey).at(new double[][] {point})[0])
                .isCloseTo(expected, within(1e-3 + 1e-6 * Math.abs(expected)));
    }

    @Property(seed = "42", tries = 80)
    void theGradientIsThatOfFiniteDifferences(
            @ForAll boolean population,
            @ForAll CosmologyForm cosmology,
            @ForAll ContaminantForm contaminant,
            @ForAll @IntRange(min = 1, max = 3) int populations,
            @ForAll long seed) {
        AnalysisDefinition<?> definition = define("%s --systematic * --cosmology %s --contaminant %s --populations %d"
                .formatted(
                        population ? PopulationMock.OPTIONS + " --band-selection" : "",
                        cosmology,
                        contaminant,
                        populations));

        assertIsGradient(definition, withShifts(PopulationMock.draw(205, seed, Map.of()), new Random(seed)), seed);
    }

    @Property(seed = "47", tries = 6)
    void soItIsWithAnOddsScaleForEachClassifier(@ForAll boolean population, @ForAll long seed) {
        List<String> classifiers = List.of("first", "second", "third");
        Random random = new Random(seed);
        AnalysisDefinition<?> definition =
                AnalysisDefinition.of(Cli.analyses(population ? PopulationMock.OPTIONS : "", "--systematic *")
                        .get(0)
                        .among(new Contents(NAMES, List.of(), classifiers)));

        assertThat(definition.models().get(0).prior().free())
                .map(Parameter::name)
                .containsSequence("A", "A.second", "A.third");
        assertIsGradient(
                definition,
                withShifts(PopulationMock.draw(205, seed, Map.of()), random).stream()
                        .map(each -> Detections.edit(
                                each, json -> json.put("classifier", classifiers.get(random.nextInt(3)))))
                        .toList(),
                seed);
    }

    @Property(seed = "45", tries = 20)
    void theCurvedCoordinatesActOnlyThroughTheirFeaturesAndTheProbes(@ForAll boolean population, @ForAll long seed) {
        AnalysisDefinition<?> definition = define((population ? PopulationMock.OPTIONS : "")
                + " --systematic * --cosmology flat-wcdm --cmb --prior omega_m=uniform(0.2,0.4)");
        PosteriorModel<?> model = definition.models().get(0);
        CurvedCoordinates curved = model.curvedCoordinates();
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        double[] here = model.prior().draw(random);
        double[] from =
                Arrays.stream(curved.indices()).mapToDouble(i -> here[i]).toArray();
        double[] to = curved.draw(random);
        double[] there = here.clone();
        IntStream.range(0, to.length).forEach(k -> there[curved.indices()[k]] = to[k]);
        double[] hereWithTheirFeatures = DoubleStream.concat(
                        Arrays.stream(here),
                        Arrays.stream(MathArrays.ebeSubtract(curved.features(to), curved.features(from))))
                .toArray();

        double[] values = posterior(definition, withShifts(PopulationMock.draw(50, seed, Map.of()), new Random(seed)))
                .at(new double[][] {there, hereWithTheirFeatures});

        double ofObjects = values[0] - curved.logFactor(to);
        assertThat(values[1] - curved.logFactor(from)).isCloseTo(ofObjects, within(0.01 + 1e-4 * Math.abs(ofObjects)));
    }

    @Property(seed = "44", tries = 15)
    void soIsThatOfObjectsThatWereFittedOverRedshift(
            @ForAll ContaminantForm contaminant,
            @ForAll @IntRange(min = 1, max = 2) int populations,
            @ForAll long seed) {
        Random random = new Random(seed);
        List<Detection> survey = withShifts(PopulationMock.draw(150, seed, Map.of()), random).stream()
                .map(each -> random.nextInt(4) > 0 ? PopulationMock.overRedshift(each, random) : each)
                .toList();
        AnalysisSpec spec = Cli.analyses(
                        PopulationMock.OPTIONS,
                        "--systematic * --cosmology flat-wcdm --contaminant %s --populations %d"
                                .formatted(contaminant, populations))
                .get(0);

        assertIsGradient(AnalysisDefinition.of(spec.among(catalog(survey).contents())), survey, seed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flat-w0wa --cmb", "lcdm --cmb", "flat-wcdm", "spline"})
    void soIsThatOfACovarianceAndOfOtherProbes(String cosmology) {
        List<Detection> survey = withShifts(PopulationMock.draw(30, 1, Map.of()), new Random(1));
        double[][] matrix = new double[survey.size()][survey.size()];
        for (int i = 0; i < matrix.length; i++) {
            Arrays.fill(matrix[i], 0.01);
            matrix[i][i] = 0.1;
        }
        AnalysisSpec spec = define("--systematic * --contaminant none --total-errors --cosmology " + cosmology
                        + (cosmology.equals("spline") ? "" : " --bao " + SharedData.bao()))
                .spec();

        assertIsGradient(
                AnalysisDefinition.of(
                        spec,
                        PublishedCovariance.of("", new SymmetricMatrix(matrix), true),
                        catalog(survey),
                        IntStream.range(0, matrix.length).toArray()),
                survey,
                2);
    }

    @Property(seed = "43", tries = 20)
    void columnsGiveBackWhatWasPutInThroughAnyEdits(@ForAll long seed) {
        Random random = new Random(seed);
        double density = random.nextDouble();
        ObjectColumns<Shifted<Supernova>> columns = new ObjectColumns<>(new ShiftedLayout<>(DistanceLikelihood.LAYOUT));
        List<Shifted<Supernova>> expected = new ArrayList<>();
        IdentityHashMap<List<Shifted<Supernova>>, List<Shifted<Supernova>>> snapshots = new IdentityHashMap<>();
        for (int step = 0; step < 1500; step++) {
            Shifted<Supernova> object = Shifted.of(
                    Supernova.of(0.1, 0.1, step, 1, 1),
                    random.nextInt(8),
                    column -> random.nextDouble() < density ? random.nextGaussian() : 0);
            int index = random.nextInt(expected.size() + 1);
            if (index == expected.size() || step % 4 > 1) {
                columns.add(object);
                expected.add(object);
            } else if (step % 4 == 0 || step % 3 == 0) {
                columns.set(index, object);
                expected.set(index, object);
            } else {
                columns.swapRemove(index);
                expected.set(index, expected.get(expected.size() - 1));
                expected.remove(expected.size() - 1);
            }
            if (step % 400 == 0) {
                snapshots.put(columns.snapshot(), List.copyOf(expected));
            }
        }

        snapshots.put(columns, expected);
        snapshots.forEach((kept, then) -> assertThat(List.copyOf(kept)).isEqualTo(then));
    }

    @ParameterizedTest
    @CsvSource({
        "*, a, true",
        "zp-*, zp-g, true",
        "zp-*, xzp-g, false",
        "*-g, zp-g, true",
        "a*a, a, false",
        "a*b*c, abbc, true",
        "a*b*b, ab, false",
        "a.c, abc, false"
    })
    void aStarStandsForAnyText(String pattern, String name, boolean matches) {
        assertThat(Systematics.matches(pattern, name)).isEqualTo(matches);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flat-lcdm", "flat-w0wa", "spline"})
    void soIsThatOfABiasCorrectionsModesWithFittedRedshifts(String cosmology) {
        Random random = new Random(1);
        List<Detection> survey = PopulationMock.draw(60, 1, Map.of()).stream()
                .map(each -> random.nextBoolean() ? PopulationMock.overRedshift(each, random) : each)
                .toList();
        AnalysisSpec spec = Cli.analyses(
                        "--likelihood population --systematic a --biascor src/test/resources/biascor-1.json --cosmology",
                        cosmology)
                .get(0);

        assertIsGradient(AnalysisDefinition.of(spec.among(catalog(survey).contents())), survey, 1);
    }

    /** By every parameter, and by every feature. */
    private static void assertIsGradient(AnalysisDefinition<?> definition, List<Detection> survey, long seed) {
        PosteriorModel<?> model = definition.models().get(0);
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        // The twelve terms of a distance's derivative are not enough for a universe that nearly bounces.
        double[] drawn = Stream.generate(() -> model.prior().draw(random))
                .filter(each -> model.at(each).distances().series().length <= DistanceCurve.SMOOTH_TERMS - 2)
                .findFirst()
                .orElseThrow();
        CurvedCoordinates curved = model.curvedCoordinates();
        double[] point = Arrays.copyOf(drawn, drawn.length + curved.features(curved.draw(random)).length);
        LogLikelihood likelihood = posterior(definition, survey);
        double[][] gradient = new double[1][point.length];
        double value = likelihood.at(new double[][] {point}, 1, gradient)[0];

        for (int i = 0; i < point.length; i++) {
            double[][] sides = {point.clone(), point.clone()};
            sides[0][i] += 1e-6;
            sides[1][i] -= 1e-6;
            double[] values = likelihood.at(sides);
            double slope = (values[0] - values[1]) / 2e-6;
            Parameter parameter = i < drawn.length ? model.prior().free().get(i) : Features.VARIANCE;
            // The value drops terms of μ(z) below 4 µmag, and the gradient does not. Far from the data, that shows.
            double dropped = parameter.role() == Parameter.Role.COSMOLOGY ? 1e-4 : 1e-9;
            assertThat(gradient[0][i])
                    .as("%d, %s", i, parameter.name())
                    .isCloseTo(slope, within(0.05 + 1e-3 * Math.abs(slope) + dropped * Math.abs(value)));
        }
    }

    private static AnalysisDefinition<?> define(String options) {
        return AnalysisDefinition.of(Cli.analyses(options).get(0).among(new Contents(NAMES, List.of(), List.of())));
    }

    private static <T extends FittedObject> LogLikelihood posterior(
            AnalysisDefinition<T> definition, List<Detection> survey) {
        Sample<T> sample = new Sample<>(definition.rules(), catalog(survey));
        sample.takeInCatalog();
        PosteriorModel<T> model = definition.models().get(0);
        Evaluator evaluator = new Evaluator(1);
        return evaluator.likelihood(model, sample.objects).plus(1, evaluator.factors(model));
    }

    private static Catalog catalog(List<Detection> survey) {
        Catalog catalog = new Catalog(Set.of());
        survey.forEach(catalog::apply);
        return catalog;
    }

    /** Some make whole columns, and some sparse ones. */
    private static List<Detection> withShifts(List<Detection> survey, Random random) {
        return survey.stream()
                .map(each -> Detections.edit(each, json -> {
                    for (int k = 0; k < NAMES.size(); k++) {
                        for (Shifts.Quantity quantity : Shifts.Quantity.ALL) {
                            if (random.nextDouble() < 1 - 0.42 * k) {
                                json.withObjectProperty("shifts")
                                        .withObjectProperty(NAMES.get(k))
                                        .put(quantity.toString(), 0.02 * random.nextGaussian());
                            }
                        }
                    }
                }))
                .toList();
    }

    /** With the same errors in mB. */
    private static Measurement less(Measurement it, ToDoubleFunction<String> amplitude) {
        Map<Shifts.Quantity, Double> moves = new EnumMap<>(Shifts.Quantity.class);
        Shifts.Quantity.ALL.forEach(quantity -> moves.put(quantity, 0.0));
        it.shifts()
                .asMap()
                .forEach((key, shift) ->
                        moves.merge(key.quantity(), shift * amplitude.applyAsDouble(key.systematic()), Double::sum));
        SaltFit fit = it.salt();
        double scale = Math.pow(10, 0.4 * (moves.get(Shifts.Quantity.MU) + moves.get(Shifts.Quantity.MB)));
        return it.with(new SaltFit(
                scale * fit.x0(),
                scale * fit.x0Err(),
                fit.x1() - moves.get(Shifts.Quantity.X1),
                fit.x1Err(),
                fit.c() - moves.get(Shifts.Quantity.C),
                fit.cErr(),
                fit.covX1C(),
                scale * fit.covX1X0(),
                scale * fit.covCX0()));
    }
}
