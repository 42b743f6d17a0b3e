package io.beamsstream.sampler.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SamplingException;
import io.beamsstream.sampler.SmcSampler;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SurrogateMoveTest {
    private static final int PARTICLES = 1024;

    private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    private double passes;
    private final SmcSampler.RefreshListener counter = (more, acceptance, moved, nanos) -> passes += more;

    /** A gradient for every particle costs two, so trajectories cannot do with so few. */
    private static final double PASSES_OF_DRAWS_ALONE = 4;

    /** The two larger funnels take three minutes, so they are run on request. */
    static Stream<Arguments> targets() {
        return Arrays.stream(KnownTarget.values())
                .flatMap(target -> IntStream.of(25, 50, 100)
                        .filter(dimension ->
                                target != KnownTarget.FUNNEL || dimension == 25 || Boolean.getBoolean("largeFunnels"))
                        .mapToObj(dimension -> Arguments.of(target, dimension)));
    }

    /** As posteriors are built: the funnel's mode is no use, and it starts again from the prior. The bounds are the rule by which two posteriors agree, for every coordinate. */
    @ParameterizedTest
    @MethodSource("targets")
    void itFindsTheMomentsAndTheEvidence(KnownTarget target, int dimension) {
        SmcSampler sampler = fromMode(KnownTarget.prior(dimension), target.likelihood());

        for (int i = 0; i < dimension; i++) {
            int coordinate = i;
            double[] deviates = Arrays.stream(sampler.points())
                    .mapToDouble(point -> target.deviate(point, coordinate))
                    .toArray();
            assertThat(StatUtils.mean(deviates)).as("mean %d", i).isCloseTo(0, within(0.2));
            assertThat(Math.sqrt(StatUtils.variance(deviates))).as("sd %d", i).isCloseTo(1, withinPercentage(15));
        }
        assertThat(sampler.logEvidence()).isCloseTo(0, within(0.75));
    }

    @ParameterizedTest
    @EnumSource
    void theTargetsOwnGradientsAreThoseOfFiniteDifferences(KnownTarget target) {
        double[] point = KnownTarget.prior(25).draw(random);
        double[][] gradient = new double[1][25];
        target.likelihood().at(new double[][] {point}, 1, gradient);

        assertIsGradient(gradient[0], point, x -> target.likelihood().at(new double[][] {x})[0]);
    }

    @Test
    void aGaussianOfAHundredDimensionsIsRefreshedInAFewPasses() {
        SmcSampler sampler = fromMode(KnownTarget.prior(100), KnownTarget.GAUSSIAN.likelihood());
        passes = 0;

        sampler.refresh(KnownTarget.GAUSSIAN.likelihood(), random);

        assertThat(passes).isLessThan(PASSES_OF_DRAWS_ALONE);
        assertThat(sampler.hasMeasuredEvidence()).isTrue();
        assertThat(sampler.logEvidence()).isCloseTo(0, within(0.05));
    }

    /** A logistic density. At its mode the surrogate has an sd of 0.71 in every coordinate, where the truth is 0.91. */
    @Test
    void tailsThatTheSurrogateLacksAreNoticedAndTrajectoriesFindThem() {
        LogLikelihood logistic =
                inEveryCoordinate(x -> -2 * Math.log(Math.cosh(x)) + x * x / 8, x -> -2 * Math.tanh(x) + x / 4);

        SmcSampler sampler = fromMode(KnownTarget.prior(20), logistic);

        assertThat(passes).isGreaterThan(PASSES_OF_DRAWS_ALONE);
        double[] all =
                Arrays.stream(sampler.points()).flatMapToDouble(Arrays::stream).toArray();
        assertThat(Math.sqrt(StatUtils.variance(all))).isCloseTo(Math.PI / Math.sqrt(12), withinPercentage(3));
        assertThat(sampler.logEvidence()).isCloseTo(20 * Math.log(1 / Math.sqrt(2 * Math.PI)), within(0.2));
    }

    /** The surrogate is perfect at the first peak, so only the particles at the second can show that it is poor. */
    @Test
    void aRefreshKeepsASecondPeakThatTheSurrogateDoesNotSee() {
        double[][] points = new double[PARTICLES][];
        NormalizedGaussianSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        Arrays.setAll(points, i -> new double[] {(i % 10 == 0 ? 3 : 0) + 0.2 * normal.sample()});
        DoubleUnaryOperator near = x -> 0.9 * Math.exp(-12.5 * x * x);
        DoubleUnaryOperator far = x -> 0.1 * Math.exp(-12.5 * (x - 3) * (x - 3));
        LogLikelihood twoPeaks = inEveryCoordinate(
                x -> Math.log(near.applyAsDouble(x) + far.applyAsDouble(x)) + x * x / 8,
                x -> -25 * (x - 3 / (1 + near.applyAsDouble(x) / far.applyAsDouble(x))) + x / 4);
        SmcSampler sampler = new SmcSampler(
                KnownTarget.prior(1),
                new SurrogateMove(CurvedCoordinates.NONE),
                points,
                MathArrays.scale(-1, twoPeaks.at(points)),
                twoPeaks,
                counter);

        sampler.refresh(twoPeaks, random);

        assertThat(Arrays.stream(sampler.points())
                                .filter(point -> point[0] > 1.5)
                                .count()
                        / (double) PARTICLES)
                .isCloseTo(0.1, within(0.04));
    }

    @Test
    void aLikelihoodThatIsNotANumberIsNamed() {
        assertThatThrownBy(() -> fromMode(KnownTarget.prior(3), inEveryCoordinate(x -> Double.NaN, x -> 0)))
                .isInstanceOf(SamplingException.class)
                .hasMessageContaining("not a finite number");
    }

    /** Every other coordinate is flat from 0 to 1, and the rest pile up against 0 as exp(-20 x). */
    @Test
    void flatAndPiledUpCoordinatesKeepTheirShapes() {
        JointPrior prior = box(24);
        SmcSampler sampler = fromMode(prior, pileUp());

        for (int i = 0; i < 24; i++) {
            int coordinate = i;
            double[] values = Arrays.stream(sampler.points())
                    .mapToDouble(point -> point[coordinate])
                    .toArray();
            double sd = i % 2 == 0 ? Math.sqrt(1.0 / 12) : 0.05;
            assertThat(StatUtils.mean(values)).isCloseTo(i % 2 == 0 ? 0.5 : 0.05, within(0.2 * sd));
            assertThat(Math.sqrt(StatUtils.variance(values))).isCloseTo(sd, withinPercentage(15));
        }
        assertThat(sampler.logEvidence()).isCloseTo(12 * Math.log(0.05), within(0.3));
    }

    private SmcSampler fromMode(SmoothPrior prior, LogLikelihood likelihood) {
        ModeSearch search = new ModeSearch(prior, random);
        return new SurrogateMove(CurvedCoordinates.NONE)
                .build(prior, likelihood, search.highest(likelihood, 1), PARTICLES, counter, random);
    }

    private static JointPrior box(int dimension) {
        return new JointPrior(
                IntStream.range(0, dimension)
                        .mapToObj(i -> new Parameter(
                                "x" + i,
                                Parameter.Role.NUISANCE,
                                Label.of("x", "x"),
                                ParameterPrior.uniform(0, 1),
                                0,
                                1))
                        .toList(),
                Map.of(),
                values -> true);
    }

    private static LogLikelihood inEveryCoordinate(DoubleUnaryOperator term, DoubleUnaryOperator slope) {
        return LogLikelihood.withGradient((points, weight, gradients) -> {
            for (int p = 0; gradients != null && p < points.length; p++) {
                for (int i = 0; i < points[p].length; i++) {
                    gradients[p][i] += weight * slope.applyAsDouble(points[p][i]);
                }
            }
            return Arrays.stream(points)
                    .mapToDouble(point -> Arrays.stream(point).map(term).sum())
                    .toArray();
        });
    }

    private static LogLikelihood pileUp() {
        return LogLikelihood.withGradient((points, weight, gradients) -> {
            double[] values = new double[points.length];
            for (int p = 0; p < points.length; p++) {
                for (int i = 1; i < points[p].length; i += 2) {
                    values[p] -= 20 * points[p][i];
                    if (gradients != null) {
                        gradients[p][i] -= 20 * weight;
                    }
                }
            }
            return values;
        });
    }

    private static void assertIsGradient(double[] gradient, double[] point, ToDoubleFunction<double[]> function) {
        for (int i = 0; i < point.length; i++) {
            double[] above = point.clone();
            double[] below = point.clone();
            above[i] += 1e-6;
            below[i] -= 1e-6;
            double slope = (function.applyAsDouble(above) - function.applyAsDouble(below)) / 2e-6;
            assertThat(gradient[i])
                    .isCloseTo(
                            slope,
                            within(1e-4 * (1 + Math.abs(slope)) + 1e-9 * Math.abs(function.applyAsDouble(point))));
        }
    }
}
