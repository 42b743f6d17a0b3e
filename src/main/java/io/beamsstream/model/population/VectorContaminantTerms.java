package io.beamsstream.model.population;

import static io.beamsstream.model.population.VectorIaTerms.column;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.model.Standardisation;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.vector.VectorLoops;
import io.beamsstream.model.vector.VectorSums;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** One population of contaminants for a block: each object's term as one of them, and its derivatives. */
final class VectorContaminantTerms {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final DoubleVector MINUS_HALF = broadcast(SPECIES, -0.5);

    /** Of three Gaussians' normalisations, the part that the kernel's sum of logs does not apply. */
    private static final double NORMALISATION = 1 / (2 * Math.PI);

    /** With the numerator of 1 − P′, the term is {@code factor × exp(exponent) / √(2π)}. */
    final double[] factor = column();

    final double[] exponent = column();

    private final double[] offset = column();
    private final double[] inverseDenominator = column();

    /** For the residual, x1 and c. */
    private final double[][] deviations = {column(), column(), column()};

    private final double[][] precisions = {column(), column(), column()};
    private final double[] weights = column();
    private final double[] byMean = column();

    void evaluate(
            PopulationMixture model, ContaminantPopulation population, Block block, double[] minusModulus, int end) {
        findResiduals(population, block, minusModulus, end);
        findDensity(model, population, block, end);
    }

    /**
     * Sets this population's sums, and adds to those that all populations share.
     *
     * @param iaWeights loses each object's probability of being of this population
     * @param byModulus gains each object's derivative by μ(z)
     */
    void differentiate(
            ContaminantPopulation population,
            int own,
            Block block,
            double[] totalFactor,
            double[] totalExponent,
            double[] iaWeights,
            double[] byModulus,
            VectorSums sums,
            int end) {
        // Adding to nothing, at the total's exponent, brings this term to the total's scale.
        Arrays.fill(weights, 0);
        VectorLoops.addComponent(weights, totalExponent, factor, exponent, end);
        findWeights(totalFactor, iaWeights, sums.lanes, own, end);
        addGaussian(2, sums.lanes, Scores.C_NON_IA, end);
        addGaussian(1, sums.lanes, Scores.X1_NON_IA, end);
        addGaussian(0, sums.lanes, own + Scores.OWN_OFFSET, end);
        findOffsetScores(population, block, byModulus, sums.lanes, own, end);
        sums.setPowerSums(own + Scores.OWN_COEFFICIENTS, byMean, block.column(SaltLayout.Z), end);
    }

    /** Adds to each object's derivatives by its own mB, x1 and c. It follows {@link #differentiate}. */
    void addObservableScores(Standardisation standardisation, double[][] byObservable, int end) {
        for (int observable = 0; observable < deviations.length; observable++) {
            double[] sums = byObservable[observable];
            double[] deviation = deviations[observable];
            double[] precision = precisions[observable];
            // mB acts through the residual alone, which is then its own Gaussian.
            DoubleVector throughResidual = broadcast(
                    SPECIES,
                    switch (observable) {
                        case SaltObservables.X1 -> standardisation.alpha();
                        case SaltObservables.C -> -standardisation.beta();
                        default -> 0.0;
                    });
            for (int i = 0; i < end; i += LANES) {
                DoubleVector pull = fromArray(SPECIES, deviations[0], i)
                        .mul(fromArray(SPECIES, precisions[0], i))
                        .fma(throughResidual, fromArray(SPECIES, deviation, i).mul(fromArray(SPECIES, precision, i)));
                fromArray(SPECIES, sums, i)
                        .sub(pull.mul(fromArray(SPECIES, weights, i)))
                        .intoArray(sums, i);
            }
        }
    }

    private void findResiduals(ContaminantPopulation population, Block block, double[] minusModulus, int end) {
        double[] redshifts = block.column(SaltLayout.Z);
        double[] excess = block.column(SaltLayout.TRIPP_EXCESS);
        double[] residuals = deviations[0];
        DoubleVector linked = broadcast(SPECIES, population.linked() ? 1.0 : 0.0);
        DoubleVector baseline = broadcast(SPECIES, population.linked() ? 0.0 : ContaminantPopulation.UNLINKED_BASELINE);
        DoubleVector a0 = broadcast(SPECIES, population.a0());
        DoubleVector a1 = broadcast(SPECIES, population.a1());
        DoubleVector a2 = broadcast(SPECIES, population.a2());
        DoubleVector a3 = broadcast(SPECIES, population.a3());
        DoubleVector d = broadcast(SPECIES, population.d());
        for (int i = 0; i < end; i += LANES) {
            DoubleVector z = fromArray(SPECIES, redshifts, i);
            DoubleVector scale = ONE.div(z.fma(d, ONE));
            DoubleVector shift = z.fma(a3, a2).fma(z, a1).fma(z, a0).mul(scale);
            scale.intoArray(inverseDenominator, i);
            shift.intoArray(offset, i);
            fromArray(SPECIES, minusModulus, i)
                    .fma(linked, fromArray(SPECIES, excess, i))
                    .sub(baseline)
                    .sub(shift)
                    .intoArray(residuals, i);
        }
    }

    private void findDensity(PopulationMixture model, ContaminantPopulation population, Block block, int end) {
        double[] x1 = block.column(SaltLayout.X1);
        double[] c = block.column(SaltLayout.C);
        double[] variances = block.column(SaltLayout.TRIPP_VARIANCE);
        double[] c11 = block.column(SaltLayout.C11);
        double[] c22 = block.column(SaltLayout.C22);
        double[] logP = block.column(SaltLayout.LOG_P_NON_IA);
        DoubleVector ownVariance = broadcast(SPECIES, population.sigma() * population.sigma());
        DoubleVector x1Mean = broadcast(SPECIES, model.x1MeanNonIa);
        DoubleVector cMean = broadcast(SPECIES, model.cMeanNonIa);
        DoubleVector x1Variance = broadcast(SPECIES, model.x1VarianceNonIa);
        DoubleVector cVariance = broadcast(SPECIES, model.cVarianceNonIa);
        DoubleVector logShare = broadcast(SPECIES, Block.logOfProbability(population.share()));
        for (int i = 0; i < end; i += LANES) {
            DoubleVector v0 = fromArray(SPECIES, variances, i).add(ownVariance);
            DoubleVector v1 = fromArray(SPECIES, c11, i).add(x1Variance);
            DoubleVector v2 = fromArray(SPECIES, c22, i).add(cVariance);
            DoubleVector all = ONE.div(v0.mul(v1).mul(v2));
            DoubleVector w0 = all.mul(v1.mul(v2));
            DoubleVector w1 = all.mul(v0.mul(v2));
            DoubleVector w2 = all.mul(v0.mul(v1));
            DoubleVector d0 = fromArray(SPECIES, deviations[0], i);
            DoubleVector d1 = fromArray(SPECIES, x1, i).sub(x1Mean);
            DoubleVector d2 = fromArray(SPECIES, c, i).sub(cMean);
            w0.intoArray(precisions[0], i);
            w1.intoArray(precisions[1], i);
            w2.intoArray(precisions[2], i);
            d1.intoArray(deviations[1], i);
            d2.intoArray(deviations[2], i);
            d0.mul(d0)
                    .fma(w0, d1.mul(d1).fma(w1, d2.mul(d2).mul(w2)))
                    .fma(MINUS_HALF, fromArray(SPECIES, logP, i).add(logShare))
                    .intoArray(exponent, i);
            all.sqrt().mul(NORMALISATION).intoArray(factor, i);
        }
    }

    private void findWeights(double[] totalFactor, double[] iaWeights, double[] lanes, int own, int end) {
        DoubleVector sum = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i).div(fromArray(SPECIES, totalFactor, i));
            weight.intoArray(weights, i);
            fromArray(SPECIES, iaWeights, i).sub(weight).intoArray(iaWeights, i);
            sum = sum.add(weight);
        }
        sum.intoArray(lanes, VectorSums.at(own + Scores.OWN_LOG_SHARE));
    }

    /** Adds the derivatives by one Gaussian's mean and by its variance, and keeps each object's first. */
    private void addGaussian(int which, double[] lanes, int at, int end) {
        double[] deviation = deviations[which];
        double[] precision = precisions[which];
        DoubleVector ofMean = fromArray(SPECIES, lanes, VectorSums.at(at));
        DoubleVector ofVariance = fromArray(SPECIES, lanes, VectorSums.at(at + 1));
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i);
            DoubleVector inverse = fromArray(SPECIES, precision, i);
            DoubleVector pull = fromArray(SPECIES, deviation, i).mul(inverse);
            DoubleVector weighted = weight.mul(pull);
            weighted.intoArray(byMean, i);
            ofMean = ofMean.add(weighted);
            ofVariance = inverse.mul(weight).sub(weighted.mul(pull)).fma(MINUS_HALF, ofVariance);
        }
        ofMean.intoArray(lanes, VectorSums.at(at));
        ofVariance.intoArray(lanes, VectorSums.at(at + 1));
    }

    /** Turns each object's derivative by the offset into that by the offset's numerator. */
    private void findOffsetScores(
            ContaminantPopulation population, Block block, double[] byModulus, double[] lanes, int own, int end) {
        double[] redshifts = block.column(SaltLayout.Z);
        DoubleVector linked = broadcast(SPECIES, population.linked() ? 1.0 : 0.0);
        DoubleVector pade = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector byOffset = fromArray(SPECIES, byMean, i);
            DoubleVector byNumerator = byOffset.mul(fromArray(SPECIES, inverseDenominator, i));
            byOffset.fma(linked, fromArray(SPECIES, byModulus, i)).intoArray(byModulus, i);
            byNumerator.intoArray(byMean, i);
            pade = pade.sub(byNumerator.mul(fromArray(SPECIES, offset, i)).mul(fromArray(SPECIES, redshifts, i)));
        }
        pade.intoArray(lanes, VectorSums.at(own + Scores.OWN_PADE));
    }
}
