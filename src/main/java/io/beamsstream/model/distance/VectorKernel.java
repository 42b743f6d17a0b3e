package io.beamsstream.model.distance;

import static io.beamsstream.model.distance.SupernovaLayout.ABSCISSA;
import static io.beamsstream.model.distance.SupernovaLayout.EXCESS;
import static io.beamsstream.model.distance.SupernovaLayout.LOG_P_IA;
import static io.beamsstream.model.distance.SupernovaLayout.LOG_P_NON_IA;
import static io.beamsstream.model.distance.SupernovaLayout.P_IA;
import static io.beamsstream.model.distance.SupernovaLayout.VARIANCE;
import static io.beamsstream.model.distance.SupernovaLayout.Z;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.vector.VectorLoops;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The likelihood on the Vector API. Each object's mixture is built up as {@code factor × exp(exponent) / √(2π × divisor)}.
 * The work is cut into short loops because the compiler boxes the vectors of a long one.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final DoubleVector MINUS_HALF = broadcast(SPECIES, -0.5);

    private final double[] residual = new double[Block.CAPACITY];
    private final double[] exponent = new double[Block.CAPACITY];
    private final double[] factor = new double[Block.CAPACITY];
    private final double[] divisor = new double[Block.CAPACITY];

    /** Of the contaminant population that is being added. */
    private final double[] otherExponent = new double[Block.CAPACITY];

    private final double[] otherFactor = new double[Block.CAPACITY];

    @Override
    public double logLikelihood(DistanceMixture mixture, Block block) {
        int end = SPECIES.loopBound(block.size());
        return PlainKernel.fromRow(end, mixture, block, end == 0 ? 0 : wholeVectors(mixture, block, end));
    }

    private double wholeVectors(DistanceMixture mixture, Block block, int end) {
        VectorLoops.subtractDistances(
                mixture.distances(),
                mixture.distanceSeries,
                block.column(ABSCISSA),
                block.column(EXCESS),
                residual,
                end);
        if (mixture.polynomialOffset.length > 0) {
            findBothComponents(mixture, block, end);
            VectorLoops.addComponent(factor, exponent, otherFactor, otherExponent, end);
        } else {
            findIaComponent(mixture, block, end);
            for (ContaminantPopulation population : mixture.contaminants) {
                findComponent(population, mixture, block, end);
                VectorLoops.addComponent(factor, exponent, otherFactor, otherExponent, end);
            }
        }
        return VectorLoops.sumOfLogs(factor, exponent, divisor, end);
    }

    /** For the usual model, of one population with a polynomial offset. Its two components share one division. */
    private void findBothComponents(DistanceMixture mixture, Block block, int end) {
        ContaminantPopulation population = mixture.contaminants[0];
        double[] deviations = otherExponent;
        VectorLoops.subtractPolynomial(
                mixture.polynomialOffset,
                block.column(Z),
                population.linked() ? residual : block.column(EXCESS),
                deviations,
                end);
        double[] variances = block.column(VARIANCE);
        double[] pIa = block.column(P_IA);
        double[] logPIa = block.column(LOG_P_IA);
        double[] logPNonIa = block.column(LOG_P_NON_IA);
        DoubleVector iaVariance = broadcast(SPECIES, mixture.iaVariance);
        DoubleVector ownVariance = broadcast(SPECIES, population.sigma() * population.sigma());
        DoubleVector logOddsScale = broadcast(SPECIES, mixture.logOddsScale);
        DoubleVector oddsScale = broadcast(SPECIES, mixture.oddsScale);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector variance = fromArray(SPECIES, variances, i);
            DoubleVector asIa = variance.add(iaVariance);
            DoubleVector asOther = variance.add(ownVariance);
            DoubleVector both = asIa.mul(asOther);
            DoubleVector scale = MINUS_HALF.div(both);
            DoubleVector fromIa = fromArray(SPECIES, residual, i);
            DoubleVector fromOther = fromArray(SPECIES, deviations, i);
            fromIa.mul(fromIa)
                    .mul(asOther)
                    .fma(scale, fromArray(SPECIES, logPIa, i).add(logOddsScale))
                    .intoArray(exponent, i);
            fromOther
                    .mul(fromOther)
                    .mul(asIa)
                    .fma(scale, fromArray(SPECIES, logPNonIa, i))
                    .intoArray(otherExponent, i);
            both.sqrt().intoArray(factor, i);
            asIa.intoArray(otherFactor, i);
            DoubleVector p = fromArray(SPECIES, pIa, i);
            DoubleVector denominator = p.fma(oddsScale, ONE.sub(p));
            denominator.mul(denominator).mul(both).mul(asIa).intoArray(divisor, i);
        }
    }

    /** The Ia's variance and the denominator of P′ go in the divisor, which all components share. */
    private void findIaComponent(DistanceMixture mixture, Block block, int end) {
        double[] variances = block.column(VARIANCE);
        double[] pIa = block.column(P_IA);
        double[] logPIa = block.column(LOG_P_IA);
        DoubleVector iaVariance = broadcast(SPECIES, mixture.iaVariance);
        DoubleVector logOddsScale = broadcast(SPECIES, mixture.logOddsScale);
        DoubleVector oddsScale = broadcast(SPECIES, mixture.oddsScale);
        DoubleVector mixed = broadcast(SPECIES, mixture.contaminants.length == 0 ? 0.0 : 1.0);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector deviation = fromArray(SPECIES, residual, i);
            DoubleVector variance = fromArray(SPECIES, variances, i).add(iaVariance);
            DoubleVector logWeight = fromArray(SPECIES, logPIa, i).fma(mixed, logOddsScale);
            deviation.mul(deviation).div(variance).fma(MINUS_HALF, logWeight).intoArray(exponent, i);
            ONE.intoArray(factor, i);
            DoubleVector p = fromArray(SPECIES, pIa, i);
            DoubleVector denominator = p.fma(oddsScale, ONE.sub(p));
            denominator.mul(denominator).mul(variance).intoArray(divisor, i);
        }
    }

    private void findComponent(ContaminantPopulation population, DistanceMixture mixture, Block block, int end) {
        double[] measured = population.linked() ? residual : block.column(EXCESS);
        double[] redshifts = block.column(Z);
        double[] variances = block.column(VARIANCE);
        double[] logPNonIa = block.column(LOG_P_NON_IA);
        DoubleVector baseline = broadcast(SPECIES, population.linked() ? 0.0 : ContaminantPopulation.UNLINKED_BASELINE);
        DoubleVector a0 = broadcast(SPECIES, population.a0());
        DoubleVector a1 = broadcast(SPECIES, population.a1());
        DoubleVector a2 = broadcast(SPECIES, population.a2());
        DoubleVector a3 = broadcast(SPECIES, population.a3());
        DoubleVector d = broadcast(SPECIES, population.d());
        DoubleVector iaVariance = broadcast(SPECIES, mixture.iaVariance);
        DoubleVector ownVariance = broadcast(SPECIES, population.sigma() * population.sigma());
        DoubleVector logShare = broadcast(SPECIES, Block.logOfProbability(population.share()));
        for (int i = 0; i < end; i += LANES) {
            DoubleVector z = fromArray(SPECIES, redshifts, i);
            DoubleVector offset = z.fma(a3, a2).fma(z, a1).fma(z, a0).div(z.fma(d, ONE));
            DoubleVector deviation =
                    fromArray(SPECIES, measured, i).sub(baseline).sub(offset);
            DoubleVector variance = fromArray(SPECIES, variances, i);
            DoubleVector precision = ONE.div(variance.add(ownVariance));
            DoubleVector logWeight = fromArray(SPECIES, logPNonIa, i).add(logShare);
            deviation.mul(deviation).mul(precision).fma(MINUS_HALF, logWeight).intoArray(otherExponent, i);
            variance.add(iaVariance).mul(precision).sqrt().intoArray(otherFactor, i);
        }
    }
}
