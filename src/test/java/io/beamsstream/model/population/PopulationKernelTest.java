package io.beamsstream.model.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cli.Cli;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.vector.VectorNormalCdf;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.smc.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PopulationKernelTest {
    private static final double[] AWKWARD_PROBABILITIES = {0, 1, 1e-300, Double.MIN_VALUE, 1 - 1e-16, 1e-12};

    /** Far from its model, an awkward object puts every argument of Φ tens or thousands of sds into a tail. */
    @Property(seed = "31", tries = 150)
    void theVectorKernelEqualsThePlainOne(
            @ForAll CosmologyForm cosmology,
            @ForAll ContaminantForm contaminant,
            @ForAll @IntRange(min = 1, max = 3) int populations,
            @ForAll @IntRange(min = 1, max = Block.CAPACITY) int size,
            @ForAll boolean awkward,
            @ForAll long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        PosteriorModel<SaltObject> model = model(cosmology, contaminant, populations);
        double[] point = model.prior().draw(random);
        PopulationMixture mixture = (PopulationMixture) model.at(point);
        Block block = objects(model, mixture, size, awkward, random).blocks().get(0);
        Scores plainScores = new Scores(mixture);
        Scores vectorScores = new Scores(mixture);

        double plain = new PlainPopulationKernel().logLikelihood(mixture, block, plainScores);
        double vector = new VectorPopulationKernel().logLikelihood(mixture, block, vectorScores);

        assertThat(plain).isFinite();
        assertThat(vector).isCloseTo(plain, within(1e-7 + 1e-10 * Math.abs(plain)));
        double[] expected = gradient(model, plainScores, point);
        double scale = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertThat(gradient(model, vectorScores, point)).containsExactly(expected, within(1e-6 * scale));
    }

    @Property(seed = "32", tries = 60)
    void theGradientIsThatOfFiniteDifferences(
            @ForAll CosmologyForm cosmology,
            @ForAll ContaminantForm contaminant,
            @ForAll @IntRange(min = 1, max = 3) int populations,
            @ForAll long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        PosteriorModel<SaltObject> model = model(cosmology, contaminant, populations);
        double[] point = model.prior().draw(random);
        // The twelve terms of a distance's derivative are not enough for a universe that nearly bounces.
        Assume.that(model.at(point).distances().powerSeries().length > 0
                && model.at(point).distances().powerSeries().length <= DistanceCurve.SMOOTH_TERMS);
        try (Evaluator evaluator = new Evaluator(1)) {
            LogLikelihood likelihood =
                    evaluator.likelihood(model, objects(model, (PopulationMixture) model.at(point), 43, false, random));
            double[][] gradient = {model.prior().gradient(point)};
            likelihood.at(new double[][] {point}, 1, gradient);

            for (int i = 0; i < point.length; i++) {
                double[][] sides = {point.clone(), point.clone()};
                sides[0][i] += 1e-6;
                sides[1][i] -= 1e-6;
                double[] values = likelihood.at(sides);
                double slope = (values[0]
                                + model.prior().logDensity(sides[0])
                                - values[1]
                                - model.prior().logDensity(sides[1]))
                        / 2e-6;
                assertThat(gradient[0][i])
                        .as(model.prior().free().get(i).name())
                        .isCloseTo(slope, within(0.02 + 1e-3 * Math.abs(slope)));
            }
        }
    }

    /** With no closed form in it: the dust, and the magnitudes that are found, are added up on grids. */
    @ParameterizedTest
    @CsvSource({"0.3, 0, 0", "0.55, -0.3, 0.2", "2.5, -4, -0.1", "0.05, 1, -0.9", "0.05, 6, 1.5"})
    void aIaIsItsIntegralOverDustDividedByTheShareFound(double z, double offset, double colour) {
        PosteriorModel<SaltObject> model = model(CosmologyForm.FLAT_LCDM, ContaminantForm.NONE, 1);
        PopulationMixture at =
                (PopulationMixture) model.at(model.prior().draw(RandomSource.XO_SHI_RO_256_PP.create(3L)));
        double modulus = at.distances().modulus(z, z) - 19.36;
        SaltObject object = object(model, "wide", z, modulus + offset, 0.4, colour, 1, 11, 1);
        int s = object.subsurvey();
        double x1 = at.x1Mean[s] + at.x1Slope * z;
        double magnitude = modulus - at.gamma / 2 - at.alpha * x1 + at.beta * at.cMean[s];
        RealVector u = new ArrayRealVector(new double[] {-at.alpha, 1, 0});
        RealVector w = new ArrayRealVector(new double[] {at.beta, 0, 1});
        RealMatrix covariance = MatrixUtils.createRealMatrix(new double[][] {
                    {object.c00() + at.greyVariance, object.c01(), object.c02()},
                    {object.c01(), object.c11(), object.c12()},
                    {object.c02(), object.c12(), object.c22()}
                })
                .add(u.outerProduct(u).scalarMultiply(at.x1Variance))
                .add(w.outerProduct(w).scalarMultiply(at.cVariance));
        LUDecomposition decomposition = new LUDecomposition(covariance);
        double kappa = at.limitColour[s];
        RealVector selected = new ArrayRealVector(new double[] {1, 0, kappa});
        double sigma = Math.sqrt(selected.dotProduct(covariance.operate(selected)) + at.width[s] * at.width[s]);
        double step = 5e-5;
        double[] densities = new double[80_000];
        double[] found = new double[densities.length];
        for (int i = 0; i < densities.length; i++) {
            double dust = (i + 0.5) * step;
            double logWeight = Math.log(step * densities.length / at.tau[2]) - dust / at.tau[2];
            double mean = magnitude + at.dustLaw[2] * dust;
            RealVector r = new ArrayRealVector(
                    new double[] {object.mB() - mean, object.x1() - x1, object.c() - at.cMean[s] - dust});
            densities[i] = logWeight
                    - (r.dotProduct(decomposition.getSolver().solve(r))
                                    + Math.log(Math.pow(2 * Math.PI, 3) * decomposition.getDeterminant()))
                            / 2;
            found[i] = logWeight + NormalTail.logCdf((at.limitAt(s, z) - mean - kappa * (at.cMean[s] + dust)) / sigma);
        }
        double expected = new Weights(densities).logMean()
                + NormalTail.logCdf((at.limitAt(s, z) - object.mB() - kappa * object.c()) / at.width[s])
                - new Weights(found).logMean();

        assertThat(new ObjectTerms(at, object).logLikelihood).isCloseTo(expected, within(1e-4));
    }

    @Test
    void theVectorCdfIsRightFarIntoBothTails() {
        VectorNormalCdf cdf = new VectorNormalCdf();
        Arrays.setAll(cdf.x, i -> i == 0 ? 0 : (i % 2 == 0 ? 1 : -1) * Math.pow(10, -3 + 9.0 * i / Block.CAPACITY));

        cdf.evaluate(Block.CAPACITY);
        cdf.findDensityOverCdf(Block.CAPACITY);

        for (int i = 0; i < Block.CAPACITY; i++) {
            double x = cdf.x[i];
            double hazard = NormalTail.densityOverCdf(NormalTail.logScaledCdf(x));
            assertThat(cdf.exponent[i]).isEqualTo(x > 0 ? 0 : -x * x / 2, within(0.0));
            assertThat(Math.log(cdf.factor[i]))
                    .as("at %s", x)
                    .isCloseTo(x > 0 ? NormalTail.logCdf(x) : NormalTail.logScaledCdf(x), within(2e-11));
            assertThat(cdf.densityOverCdf[i]).as("at %s", x).isCloseTo(hazard, within(1e-10 * (1 + hazard)));
        }
    }

    private static PosteriorModel<SaltObject> model(
            CosmologyForm cosmology, ContaminantForm contaminant, int populations) {
        Settings settings = Cli.analyses(
                        "--likelihood population --band-selection --subsurvey local=complete;wide=22.5;deep=24.3",
                        "--cosmology %s --contaminant %s --populations %d"
                                .formatted(cosmology, contaminant, populations))
                .get(0)
                .settings();
        return new PosteriorModel<>(
                new PopulationLikelihood(settings, new CosmologyParameters(settings), Set.of()), List.of(), Map.of());
    }

    private static ObjectColumns<SaltObject> objects(
            PosteriorModel<SaltObject> model,
            PopulationMixture at,
            int count,
            boolean awkward,
            UniformRandomProvider random) {
        ObjectColumns<SaltObject> objects = new ObjectColumns<>(SaltLayout.INSTANCE);
        double reach = awkward ? 15 : 1;
        while (objects.size() < count) {
            double z = random.nextDouble(0.01, awkward ? 3 : 1);
            objects.add(object(
                    model,
                    List.of("local", "wide", "deep").get(random.nextInt(3)),
                    z,
                    at.distances().modulus(z, z) - 19.36 + reach * random.nextDouble(-0.5, 1),
                    reach * random.nextDouble(-2, 2),
                    reach * random.nextDouble(-0.2, 0.3),
                    awkward ? Math.pow(10, random.nextDouble(-4, 3)) : 1,
                    new double[] {9, Double.NaN, 11}[random.nextInt(3)],
                    awkward
                            ? AWKWARD_PROBABILITIES[random.nextInt(AWKWARD_PROBABILITIES.length)]
                            : random.nextDouble()));
        }
        return objects;
    }

    private static SaltObject object(
            PosteriorModel<SaltObject> model,
            String survey,
            double z,
            double mB,
            double x1,
            double c,
            double noise,
            double mass,
            double p) {
        double x0 = Math.pow(10, (10.635 - mB) / 2.5);
        double squared = noise * noise;
        SaltFit fit = new SaltFit(
                x0,
                0.04 * x0 * noise,
                x1,
                0.4 * noise,
                c,
                0.03 * noise,
                0.002 * squared,
                -0.004 * x0 * squared,
                -0.0008 * x0 * squared);
        double absent = Double.NaN;
        Measurement measurement = new Measurement(
                absent, z, absent, absent, absent, absent, fit, absent, p, Confirmation.UNCONFIRMED, mass, Extras.NONE);
        return model.likelihood().objectOf(survey, measurement, Supernova.of(z, z, fit.modulus(0.15, 3.1), 1, p));
    }

    static double[] gradient(PosteriorModel<?> model, Scores scores, double[] point) {
        double[] gradient = new double[point.length];
        scores.report(model.prior().into(gradient, 1, point));
        return gradient;
    }
}
