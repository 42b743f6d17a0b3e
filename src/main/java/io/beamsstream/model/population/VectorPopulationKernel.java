package io.beamsstream.model.population;

import static io.beamsstream.model.population.VectorIaTerms.column;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.vector.VectorLoops;
import io.beamsstream.model.vector.VectorSums;
import java.util.Arrays;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** The likelihood on the Vector API. Each object's mixture is built up as {@code factor × exp(exponent) / √(2π × divisor)}. */
final class VectorPopulationKernel implements PopulationKernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final double[] ZEROS = column();
    private static final int POWERS_PER_PASS = 4;

    final VectorSums sums = new VectorSums(Scores.ofPopulation(ContaminantParameters.MAX_POPULATIONS));
    final VectorIaTerms ia = new VectorIaTerms();
    final VectorIaScores iaScores = new VectorIaScores(ia, sums);
    final VectorContaminantTerms[] contaminants = Stream.generate(VectorContaminantTerms::new)
            .limit(ContaminantParameters.MAX_POPULATIONS)
            .toArray(VectorContaminantTerms[]::new);

    private final double[] minusModulus = column();
    private final double[] factor = column();
    private final double[] exponent = column();
    private final double[] divisor = column();
    private final double[] iaWeights = column();
    private final double[] byModulus = column();

    @Override
    public double logLikelihood(PopulationMixture model, Block block, @Nullable Scores scores) {
        int end = SPECIES.loopBound(block.size());
        double sum = end == 0 ? 0 : evaluate(model, block, end);
        if (scores != null && end > 0) {
            differentiate(model, block, scores, end);
        }
        return sum + PlainPopulationKernel.fromRow(end, model, block, scores);
    }

    static void findMinusModulus(PopulationMixture model, Block block, double[] into, int end) {
        VectorLoops.subtractDistances(
                model.distances(), model.distanceSeries, block.column(SaltLayout.ABSCISSA), ZEROS, into, end);
    }

    private double evaluate(PopulationMixture model, Block block, int end) {
        findMinusModulus(model, block, minusModulus, end);
        ia.evaluate(model, block, minusModulus, factor, exponent, end);
        for (int k = 0; k < model.contaminants.length; k++) {
            contaminants[k].evaluate(model, model.contaminants[k], block, minusModulus, end);
            VectorLoops.addComponent(factor, exponent, contaminants[k].factor, contaminants[k].exponent, end);
        }
        findDivisor(model, block, end);
        return VectorLoops.sumOfLogs(factor, exponent, divisor, end);
    }

    private void differentiate(PopulationMixture model, Block block, Scores scores, int end) {
        Arrays.fill(iaWeights, 1);
        Arrays.fill(byModulus, 0);
        for (int k = 0; k < model.contaminants.length; k++) {
            contaminants[k].differentiate(
                    model.contaminants[k],
                    Scores.ofPopulation(k),
                    block,
                    factor,
                    exponent,
                    iaWeights,
                    byModulus,
                    sums,
                    end);
        }
        iaScores.evaluate(model, block, iaWeights, byModulus, scores, end);
        addUpOdds(model, block, end);
        finishSums(model, block, byModulus, scores, end);
        double[][] byObservable = scores.byObservable;
        if (byObservable != null) {
            Arrays.fill(byObservable[SaltObservables.Z], 0);
            iaScores.setObservableScores(iaWeights, byObservable, end);
            for (int k = 0; k < model.contaminants.length; k++) {
                contaminants[k].addObservableScores(model.likelihood.standardisation, byObservable, end);
            }
        }
    }

    /** Adds up the derivatives by μ(z), and moves every sum to the scores. */
    void finishSums(PopulationMixture model, Block block, double[] ofModulus, Scores scores, int end) {
        double[] abscissae = block.column(SaltLayout.ABSCISSA);
        if (model.likelihood.cosmology.isSpline()) {
            for (int row = 0; row < end; row++) {
                scores.modulus.add(abscissae[row], ofModulus[row]);
            }
        } else {
            for (int power = 0; power < DistanceCurve.SMOOTH_TERMS; power += POWERS_PER_PASS) {
                sums.setPowerSums(Scores.MODULUS + power, ofModulus, abscissae, end);
            }
        }
        sums.moveTo(scores.sums);
    }

    /** The square of the denominator of P′. */
    private void findDivisor(PopulationMixture model, Block block, int end) {
        double[] pIa = block.column(SaltLayout.P_IA);
        DoubleVector oddsScale = broadcast(SPECIES, model.oddsScale);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector p = fromArray(SPECIES, pIa, i);
            DoubleVector denominator = p.fma(oddsScale, ONE.sub(p));
            denominator.mul(denominator).intoArray(divisor, i);
        }
    }

    private void addUpOdds(PopulationMixture model, Block block, int end) {
        double[] pIa = block.column(SaltLayout.P_IA);
        DoubleVector oddsScale = broadcast(SPECIES, model.oddsScale);
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector p = fromArray(SPECIES, pIa, i);
            DoubleVector odds = p.mul(oddsScale);
            sum = sum.add(fromArray(SPECIES, iaWeights, i).sub(odds.div(odds.add(ONE.sub(p)))));
        }
        sum.intoArray(sums.lanes, VectorSums.at(Scores.LOG_ODDS));
    }
}
