package io.beamsstream.validation;

import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.Prior;
import io.beamsstream.sampler.gradient.LaplaceApproximation;
import io.beamsstream.sampler.gradient.ModeSearch;
import io.beamsstream.sampler.gradient.SmoothPrior;
import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.move.StudentMixture;
import io.beamsstream.sampler.smc.Weights;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.util.MathArrays;

/** A posterior by adaptive importance sampling. It has no chain, resampling or tempering, so it checks the particles. */
final class ImportanceSample {
    private static final int DRAWS_TO_ADAPT = 1500;
    private static final int ADAPTATIONS = 3;
    private static final int DRAWS = 6000;
    private static final int ENOUGH_EFFECTIVE_DRAWS = 200;
    private static final int MOST_ADAPTATIONS = 20;

    /** The largest weights are capped for the fit of a proposal, which would otherwise collapse onto them. */
    private static final int CAPPED_WEIGHTS = 40;

    private final double[][] points;
    private final Weights weights;

    private ImportanceSample(
            Prior prior, LogLikelihood likelihood, double[][] points, ToDoubleFunction<double[]> logProposal) {
        this.points = Stream.of(points)
                .filter(point -> Double.isFinite(prior.logDensity(point)))
                .toArray(double[][]::new);
        double[] logs = likelihood.at(this.points);
        Arrays.setAll(
                logs, i -> logs[i] + prior.logDensity(this.points[i]) - logProposal.applyAsDouble(this.points[i]));
        weights = new Weights(logs);
    }

    /** The first proposal is a Student-t at the mode, and each later one is fitted to the draws before it. */
    static ImportanceSample of(
            SmoothPrior prior, LogLikelihood likelihood, double[] nearMode, UniformRandomProvider random) {
        ModeSearch search = new ModeSearch(prior, random);
        double[] mode = search.near(nearMode, likelihood);
        StudentMixture start = StudentMixture.single(new LaplaceApproximation(prior, likelihood, mode).inBox());
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        ImportanceSample sample = new ImportanceSample(
                prior, likelihood, draws(DRAWS_TO_ADAPT, () -> start.draw(random, gaussian)), start::logDensity);
        for (int round = 1;
                round <= ADAPTATIONS || (round <= MOST_ADAPTATIONS && sample.effectiveSize() < ENOUGH_EFFECTIVE_DRAWS);
                round++) {
            StudentMixture proposal = StudentMixture.single(Ellipsoid.around(sample.points, sample.cappedWeights()));
            sample = new ImportanceSample(
                    prior,
                    likelihood,
                    draws(round < ADAPTATIONS ? DRAWS_TO_ADAPT : DRAWS, () -> proposal.draw(random, gaussian)),
                    proposal::logDensity);
        }
        return sample;
    }

    double effectiveSize() {
        return weights.effectiveSize();
    }

    /** The posterior mass below a point, in each coordinate. */
    double[] ranksOf(double[] point) {
        double[] normalised = weights.normalised();
        return IntStream.range(0, point.length)
                .mapToDouble(k -> IntStream.range(0, points.length)
                        .mapToDouble(i -> points[i][k] < point[k] ? normalised[i] : 0)
                        .sum())
                .toArray();
    }

    private double[] cappedWeights() {
        double[] all = weights.normalised();
        double cap = Arrays.stream(all).sorted().toArray()[all.length - CAPPED_WEIGHTS];
        return MathArrays.normalizeArray(
                Arrays.stream(all).map(weight -> Math.min(weight, cap)).toArray(), 1);
    }

    private static double[][] draws(int count, Supplier<double[]> draw) {
        return Stream.generate(draw).limit(count).toArray(double[][]::new);
    }
}
