package io.beamsstream.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.Test;

/** Problems whose posterior and evidence are known in closed form. */
class SamplersTest {
    private static final int PARTICLES = 2048;
    private static final LogLikelihood NOTHING = points -> new double[points.length];

    /** A unit Gaussian in three dimensions. */
    private static final Prior PRIOR = new Prior() {
        @Override
        public double[] draw(UniformRandomProvider source) {
            return ZigguratSampler.NormalizedGaussian.of(source).samples(3).toArray();
        }

        @Override
        public double logDensity(double[] point) {
            return Arrays.stream(point).map(x -> logGaussian(x, 1)).sum();
        }
    };

    private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    private int refreshes;
    private final SmcSampler sampler =
            SmcSampler.fromPrior(PRIOR, PARTICLES, random, (passes, acceptance, moved, nanos) -> refreshes++);

    @Test
    void aSharpMeasurementFarInTheTailIsTemperedIn() {
        assertThat(sampler.absorb(NOTHING, measuring(8, 0.001), 1000, random)).isTrue();

        assertThat(sampler.effectiveSize()).isGreaterThanOrEqualTo(PARTICLES / 2.0);
        assertThat(expectation(point -> point[0])).isCloseTo(8 / (1 + 1e-6), within(1e-4));
        assertThat(Math.sqrt(expectation(point -> Math.pow(point[0] - 8, 2)))).isCloseTo(0.001, withinPercentage(10));
        assertThat(sampler.logEvidence()).isCloseTo(logGaussian(8, Math.hypot(1, 0.001)), within(0.15));
    }

    @Test
    void aGentleChangeOnlyReweights() {
        double[][] before = sampler.points();
        sampler.absorb(NOTHING, measuring(0.3, 2), 1000, random);

        assertThat(refreshes).isZero();
        assertThat(sampler.points()).isDeepEqualTo(before);
        assertThat(sampler.logEvidence()).isCloseTo(logGaussian(0.3, Math.hypot(1, 2)), within(0.02));
    }

    @Test
    void dividingOutAMeasurementReturnsToThePrior() {
        LogLikelihood measured = measuring(1, 0.5);
        sampler.absorb(NOTHING, measured, 1000, random);
        sampler.refresh(measured, random);
        sampler.absorb(measured, NOTHING.minus(measured), 1000, random);
        sampler.refresh(NOTHING, random);

        assertThat(expectation(point -> point[0] * point[0])).isCloseTo(1, within(0.15));
        assertThat(sampler.logEvidence()).isCloseTo(0, within(0.1));
    }

    @Test
    void itGivesUpWhenItsRefreshesRunOut() {
        assertThat(sampler.absorb(NOTHING, measuring(8, 0.001), 2, random)).isFalse();
        assertThat(refreshes).isEqualTo(2);
    }

    @Test
    void twoPeaksKeepTheirProportions() {
        LogLikelihood peaks = each(point -> Math.max(
                -1e9,
                Math.log(0.8 * Math.exp(logGaussian(point[0] - 1, 0.05))
                        + 0.2 * Math.exp(logGaussian(point[0] + 1, 0.05)))));
        sampler.absorb(NOTHING, peaks, 1000, random);
        sampler.refresh(peaks, random);

        assertThat(expectation(point -> point[0] > 0 ? 1 : 0)).isCloseTo(0.8, within(0.04));
        assertThat(sampler.logEvidence()).isCloseTo(logGaussian(1, Math.hypot(1, 0.05)), within(0.1));
    }

    @Test
    void aGaussianPosteriorIsRefreshedInOnePass() {
        LogLikelihood measured = measuring(1, 0.1);
        sampler.absorb(NOTHING, measured, 1000, random);
        double[] cost = new double[1];
        sampler.copy((passes, acceptance, moved, nanos) -> cost[0] = passes).refresh(measured, random);

        assertThat(cost[0]).isEqualTo(1);
    }

    /** Most proposals fall outside the prior, and the log density is exactly a quadratic whose peak is far beyond it. */
    @Test
    void aPosteriorPiledAgainstThePriorsEdgeKeepsItsShapeAndEvidence() {
        Prior half = new Prior() {
            @Override
            public double[] draw(UniformRandomProvider source) {
                return Arrays.stream(PRIOR.draw(source)).map(Math::abs).toArray();
            }

            @Override
            public double logDensity(double[] point) {
                boolean inside = Arrays.stream(point).allMatch(x -> x >= 0);
                return inside ? PRIOR.logDensity(point) + 3 * Math.log(2) : Double.NEGATIVE_INFINITY;
            }
        };
        LogLikelihood beyond = measuring(-6, 1);
        SmcSampler piled = SmcSampler.fromPrior(half, PARTICLES, random, (passes, acceptance, moved, nanos) -> {});
        piled.absorb(NOTHING, beyond, 1000, random);
        piled.refresh(beyond, random);

        NormalDistribution uncut = new NormalDistribution(-3, Math.sqrt(0.5));
        double kept = 1 - uncut.cumulativeProbability(0);
        assertThat(Arrays.stream(piled.points())
                        .mapToDouble(point -> point[0])
                        .average()
                        .orElseThrow())
                .isCloseTo(-3 + 0.5 * uncut.density(0) / kept, withinPercentage(8));
        assertThat(piled.hasMeasuredEvidence()).isTrue();
        assertThat(piled.logEvidence()).isCloseTo(logGaussian(6, Math.sqrt(2)) + Math.log(2 * kept), within(0.1));
    }

    @Test
    void refreshesDoNotWearHeavyTailsAway() {
        // With the prior it makes a Student-t of 30 degrees of freedom, which a quadratic fits well but for its tails.
        LogLikelihood heavy = each(point -> -15.5 * Math.log1p(point[0] * point[0] / 30) - logGaussian(point[0], 1));
        sampler.absorb(NOTHING, heavy, 1000, random);
        double beyondThree = 0;
        for (int round = 0; round < 200; round++) {
            sampler.refresh(heavy, random);
            beyondThree += expectation(point -> Math.abs(point[0]) > 3 ? 1 : 0) / 200;
        }

        assertThat(beyondThree).isCloseTo(2 * new TDistribution(30).cumulativeProbability(-3), withinPercentage(15));
    }

    @Test
    void savedOffsetsGiveTheWeightsForLaterData() {
        double[] offsets = sampler.weightOffsets();
        sampler.absorb(NOTHING, measuring(0.3, 2), 0, random);

        SmcSampler resumed = new SmcSampler(
                PRIOR, sampler.points(), offsets, measuring(0.3, 2), (passes, acceptance, moved, nanos) -> {});

        assertThat(resumed.weights()).containsExactly(sampler.weights(), within(1e-15));
    }

    @Test
    void thePeakIsFoundBeyondTheBestParticle() {
        LogLikelihood bowl = each(point ->
                -Arrays.stream(point).map(x -> 50 * (x - 0.5) * (x - 0.5)).sum());
        sampler.absorb(NOTHING, bowl, 1000, random);

        assertThat(bowl.at(new double[][] {Peak.near(sampler, PRIOR, bowl, random)})[0])
                .isBetween(-1e-3, 0.0);
    }

    @Test
    void theMetropolisChainFindsTheSamePosterior() {
        MetropolisChain chain = new MetropolisChain(PRIOR, measuring(2, 0.1), 2000, random);
        double[] values = IntStream.range(0, chain.length())
                .mapToDouble(step -> chain.point(step)[0])
                .toArray();
        double mean = Arrays.stream(values).average().orElseThrow();

        assertThat(chain.hasConverged()).isTrue();
        assertThat(mean).isCloseTo(2 / 1.01, within(0.01));
        assertThat(Math.sqrt(Arrays.stream(values)
                        .map(x -> (x - mean) * (x - mean))
                        .average()
                        .orElseThrow()))
                .isCloseTo(0.0995, withinPercentage(8));
    }

    @Test
    void theSpectralTestMeasuresAnAutoregressiveChain() {
        int length = 1 << 16;
        SpectralTest mixed = SpectralTest.of(autoregressive(0.9, length));

        assertThat(mixed.passed()).isTrue();
        assertThat(mixed.varianceRatio()).isCloseTo((1 + 0.9) / (1 - 0.9) / length, withinPercentage(20));
        assertThat(SpectralTest.of(autoregressive(0.9995, 1 << 13)).passed()).isFalse();
        assertThat(SpectralTest.of(new double[1024]).passed()).isFalse();
    }

    private double[] autoregressive(double memory, int length) {
        double[] chain =
                ZigguratSampler.NormalizedGaussian.of(random).samples(length).toArray();
        for (int i = 1; i < length; i++) {
            chain[i] += memory * chain[i - 1];
        }
        return chain;
    }

    private double expectation(ToDoubleFunction<double[]> quantity) {
        double[][] points = sampler.points();
        double[] weights = sampler.weights();
        return IntStream.range(0, points.length)
                .mapToDouble(i -> weights[i] * quantity.applyAsDouble(points[i]))
                .sum();
    }

    private static LogLikelihood measuring(double value, double error) {
        return each(point -> logGaussian(point[0] - value, error));
    }

    private static LogLikelihood each(ToDoubleFunction<double[]> logLikelihood) {
        return points -> Arrays.stream(points).mapToDouble(logLikelihood).toArray();
    }

    private static double logGaussian(double deviation, double sd) {
        return new NormalDistribution(0, sd).logDensity(deviation);
    }
}
