package io.beamsstream.analysis.tension;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.Factor;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/**
 * Asks whether part of the data would take other cosmological parameters than the rest, if it were let, while both share the
 * nuisance parameters. It is Neyman's C(α) form of the score test (1959). It reads only derivatives of the likelihood near the fit of
 * all the data, so neither the sampler's noise nor the shape of one part's own posterior enters it. For Gaussian posteriors it is the
 * χ² of the difference of the two parts' means.
 *
 * <p>A few objects of a mixture may have next to no curvature by chance, which would inflate the score's χ². So each direction counts
 * only for the rise in the likelihood that a step along it really gives.
 */
@Internal
public final class ScoreTest {
    /** Of a nuisance direction's information. Below this it is the prior's range that holds it, and not the data. */
    private static final double LEAST_INFORMATION = 0.1;

    /** A direction in which the parts can differ only this much less than in the best is no degree of freedom. */
    private static final double LEAST_CONTRAST = 1e-3;

    /** What finite differences and cancellation leave of zero, relative to one. */
    private static final double ROUNDING = 1e-7;

    /** Of the step that the curvature asks for. */
    private static final double[] MULTIPLES = {0.03, 0.06, 0.12, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.25};

    private final Linearisation linear;
    private final List<Parameter> parameters;
    private final int[] all;
    private final int[] tested;
    private final int[] nuisance;

    public ScoreTest(PosteriorSamples<?> samples, Evaluator evaluator) {
        linear = new Linearisation(samples, evaluator);
        parameters = samples.parameters();
        all = IntStream.range(0, linear.size).toArray();
        tested = IntStream.of(all).filter(i -> isTested(parameters.get(i))).toArray();
        nuisance = IntStream.of(all).filter(i -> !isTested(parameters.get(i))).toArray();
    }

    /** Those that μ(z) depends on. With h0 among them, a mere offset between the parts counts. */
    public static boolean isTested(Parameter parameter) {
        return parameter.role() == Parameter.Role.COSMOLOGY || CosmologyParameters.isOfUniverse(parameter);
    }

    public <T extends FittedObject> Whole within(FrozenSample<T> sample) {
        return new Whole(linear.of(sample, all).plus(linear.ofPriors()));
    }

    /** Empty if the two measure nothing in common. */
    public <T extends FittedObject> Optional<Tension> againstProbes(FrozenSample<T> sample) {
        Linearisation.Expansion whole = sample.model().factors().stream()
                .filter(Factor::isProbe)
                .map(linear::ofProbe)
                .reduce(within(sample).expansion, Linearisation.Expansion::plus);
        return new Whole(whole).against(sample, name -> true);
    }

    /** The data that parts are taken from. */
    @Internal
    public final class Whole {
        private final Linearisation.Expansion expansion;

        private Whole(Linearisation.Expansion expansion) {
            this.expansion = expansion;
        }

        /**
         * Between a part and the rest, which should be the larger. Empty if they measure none of these parameters in common.
         *
         * @param compared by name. The other cosmological parameters may differ freely
         */
        public <T extends FittedObject> Optional<Tension> against(FrozenSample<T> part, Predicate<String> compared) {
            if (tested.length == 0) {
                return Optional.empty();
            }
            Linearisation.Expansion own = linear.of(part, tested);
            int[] rows = IntStream.range(0, tested.length).toArray();
            RealVector ownScore = entries(own.score(), tested);
            RealVector wholeScore = entries(expansion.score(), tested);
            RealMatrix ownOwn = own.information().getSubMatrix(rows, tested);
            RealMatrix ownWhole = ownOwn;
            RealMatrix wholeWhole = expansion.information().getSubMatrix(tested, tested);
            if (nuisance.length > 0) {
                RealMatrix inverse = function(
                        expansion.information().getSubMatrix(nuisance, nuisance),
                        value -> 1 / Math.max(value, LEAST_INFORMATION));
                RealMatrix ownCross = own.information().getSubMatrix(rows, nuisance);
                RealMatrix wholeCross = expansion.information().getSubMatrix(tested, nuisance);
                RealVector step = inverse.operate(entries(expansion.score(), nuisance));
                ownScore = ownScore.subtract(ownCross.operate(step));
                wholeScore = wholeScore.subtract(wholeCross.operate(step));
                ownWhole = ownOwn.subtract(ownCross.multiply(inverse).multiply(wholeCross.transpose()));
                ownOwn = ownOwn.subtract(ownCross.multiply(inverse).multiply(ownCross.transpose()));
                wholeWhole = wholeWhole.subtract(wholeCross.multiply(inverse).multiply(wholeCross.transpose()));
            }
            RealMatrix share = ownWhole.multiply(function(wholeWhole, value -> value > ROUNDING ? 1 / value : 0));
            RealVector score = ownScore.subtract(share.operate(wholeScore));
            RealMatrix variance = ownOwn.subtract(share.multiply(ownWhole.transpose()));
            if (!Double.isFinite(score.getNorm() + variance.getFrobeniusNorm())) {
                return Optional.empty();
            }
            // Where the part goes when it is let differ, as the rest gives way.
            RealMatrix response =
                    MatrixUtils.createRealIdentityMatrix(rows.length).subtract(share.transpose());
            Function<RealVector, double[]> beyondQuadratic = difference -> {
                RealVector step = response.operate(difference);
                double slope = entries(own.score(), tested).dotProduct(step);
                double curvature = step.dotProduct(
                        own.information().getSubMatrix(rows, tested).operate(step));
                double[] rises = linear.risesAlong(part, tested, step, MULTIPLES);
                Arrays.setAll(rises, k -> rises[k] - MULTIPLES[k] * (slope - MULTIPLES[k] * curvature / 2));
                return rises;
            };
            Tension ofAll = tensionIn(rows, score, variance, wholeWhole, beyondQuadratic);
            Tension ofFree = tensionIn(
                    IntStream.of(rows)
                            .filter(row ->
                                    !compared.test(parameters.get(tested[row]).name()))
                            .toArray(),
                    score,
                    variance,
                    wholeWhole,
                    beyondQuadratic);
            return Optional.of(new Tension(
                            Math.max(0, ofAll.chiSquared() - ofFree.chiSquared()), ofAll.freedom() - ofFree.freedom()))
                    .filter(tension -> tension.freedom() > 0);
        }
    }

    private static Tension tensionIn(
            int[] rows,
            RealVector score,
            RealMatrix variance,
            RealMatrix information,
            Function<RealVector, double[]> beyondQuadratic) {
        if (rows.length == 0) {
            return new Tension(0, 0);
        }
        RealMatrix whitening =
                function(information.getSubMatrix(rows, rows), value -> value > ROUNDING ? 1 / Math.sqrt(value) : 0);
        EigenDecompositionSymmetric contrasts =
                decomposed(whitening.multiply(variance.getSubMatrix(rows, rows)).multiply(whitening));
        RealVector whitened = whitening.operate(entries(score, rows));
        double least = Math.max(ROUNDING, LEAST_CONTRAST * StatUtils.max(contrasts.getEigenvalues()));
        int[] kept = IntStream.range(0, rows.length)
                .filter(i -> contrasts.getEigenvalue(i) > least)
                .toArray();
        double chiSquared = 0;
        for (int i : kept) {
            double slope = contrasts.getEigenvector(i).dotProduct(whitened);
            RealVector step =
                    whitening.operate(contrasts.getEigenvector(i)).mapMultiply(slope / contrasts.getEigenvalue(i));
            RealVector difference = new ArrayRealVector(score.getDimension());
            IntStream.range(0, rows.length).forEach(row -> difference.setEntry(rows[row], step.getEntry(row)));
            double[] beyond = beyondQuadratic.apply(difference);
            double ofScore = slope * slope / contrasts.getEigenvalue(i);
            chiSquared += IntStream.range(0, beyond.length)
                    .mapToDouble(k -> ofScore * MULTIPLES[k] * (2 - MULTIPLES[k]) + 2 * beyond[k])
                    .filter(gain -> gain > 0)
                    .max()
                    .orElse(0);
        }
        return new Tension(chiSquared, kept.length);
    }

    /** The matrix with each eigenvalue replaced. One that is not finite stays so. */
    private static RealMatrix function(RealMatrix matrix, DoubleUnaryOperator ofEigenvalue) {
        if (!Double.isFinite(matrix.getFrobeniusNorm())) {
            return matrix;
        }
        EigenDecompositionSymmetric parts = decomposed(matrix);
        return parts.getV()
                .multiply(MatrixUtils.createRealDiagonalMatrix(
                        Arrays.stream(parts.getEigenvalues()).map(ofEigenvalue).toArray()))
                .multiply(parts.getVT());
    }

    private static EigenDecompositionSymmetric decomposed(RealMatrix matrix) {
        return new EigenDecompositionSymmetric(matrix.add(matrix.transpose()).scalarMultiply(0.5));
    }

    private static RealVector entries(RealVector vector, int[] indices) {
        return new ArrayRealVector(
                IntStream.of(indices).mapToDouble(vector::getEntry).toArray());
    }
}
