package io.beamsstream.model.distance;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.model.Hypothesis;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The likelihood on the Vector API. Each object's mixture is kept as {@code factor × exp(exponent)}, with the largest
 * component's exponent taken out, so each contaminant population costs one exponential and nothing can underflow.
 *
 * <p>The work is cut into short loops because the compiler boxes the vectors of a long one. No step uses the API's own
 * EXP, LOG or sum over lanes: they round differently before and after compilation, and a seeded fit must be repeatable.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    private static final int TERMS_PER_PASS = 5;
    private static final double[] ZEROS = new double[Block.CAPACITY];
    private static final double LN_2 = Math.log(2);
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);
    private static final int MANTISSA_BITS = 52;
    private static final long MANTISSA = (1L << MANTISSA_BITS) - 1;
    private static final long EXPONENT_BIAS = 1023;

    /** Adding this rounds a double to an integer and leaves that integer in the low bits. */
    private static final DoubleVector ROUNDER = broadcast(SPECIES, 0x1.8p52);

    /** A component this far below another in log cannot change their sum. */
    private static final DoubleVector NEGLIGIBLE = broadcast(SPECIES, 200.0);

    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final DoubleVector MINUS_HALF = broadcast(SPECIES, -0.5);
    private static final DoubleVector MINUS_LOG2_E = broadcast(SPECIES, -1 / LN_2);
    private static final DoubleVector BY_2_FACTORIAL = broadcast(SPECIES, 1.0 / 2);
    private static final DoubleVector BY_3_FACTORIAL = broadcast(SPECIES, 1.0 / 6);
    private static final DoubleVector BY_4_FACTORIAL = broadcast(SPECIES, 1.0 / 24);
    private static final DoubleVector BY_5_FACTORIAL = broadcast(SPECIES, 1.0 / 120);
    private static final DoubleVector BY_6_FACTORIAL = broadcast(SPECIES, 1.0 / 720);
    private static final DoubleVector BY_7_FACTORIAL = broadcast(SPECIES, 1.0 / 5040);
    private static final DoubleVector BY_8_FACTORIAL = broadcast(SPECIES, 1.0 / 40_320);
    private static final DoubleVector BY_9_FACTORIAL = broadcast(SPECIES, 1.0 / 362_880);

    private final double[] residual = new double[Block.CAPACITY];
    private final double[] exponent = new double[Block.CAPACITY];
    private final double[] factor = new double[Block.CAPACITY];
    private final double[] deviations = new double[Block.CAPACITY];

    /** A vector of mantissas, and then one of exponents. */
    private final double[] lanes = new double[2 * LANES];

    static int bits() {
        return SPECIES.vectorBitSize();
    }

    @Override
    public double logLikelihood(Hypothesis hypothesis, Block block) {
        int end = SPECIES.loopBound(block.size);
        double sum = end == 0 ? 0 : wholeVectors(hypothesis, block, end);
        for (int row = end; row < block.size; row++) {
            sum += hypothesis.logLikelihood(block.get(row));
        }
        return sum;
    }

    private double wholeVectors(Hypothesis hypothesis, Block block, int end) {
        findResiduals(hypothesis, block, end);
        if (hypothesis.polynomialOffset.length > 0) {
            subtractPolynomial(
                    hypothesis.polynomialOffset, block.z, hypothesis.linked ? residual : block.excess, deviations, end);
            return withOnePopulation(hypothesis, block, end);
        }
        startWithIa(hypothesis, block, end);
        for (ContaminantPopulation population : hypothesis.contaminants) {
            addPopulation(hypothesis, population, block, end);
        }
        return total(hypothesis, block, end);
    }

    private void findResiduals(Hypothesis hypothesis, Block block, int end) {
        if (hypothesis.distanceSeries.length > 0) {
            subtractPolynomial(hypothesis.distanceSeries, block.abscissa, block.excess, residual, end);
        } else {
            for (int row = 0; row < end; row++) {
                residual[row] = block.excess[row] - hypothesis.distances.at(block.abscissa[row]);
            }
        }
    }

    /** Horner's rule, a few terms to a pass, so that the coefficients stay in registers. */
    private static void subtractPolynomial(double[] terms, double[] xs, double[] from, double[] into, int end) {
        double[] held = ZEROS;
        for (int lowest = (terms.length - 1) / TERMS_PER_PASS * TERMS_PER_PASS; lowest >= 0; lowest -= TERMS_PER_PASS) {
            hornerPass(terms, lowest, xs, held, lowest == 0 ? from : ZEROS, into, end);
            held = into;
        }
    }

    private static void hornerPass(
            double[] terms, int lowest, double[] xs, double[] held, double[] plus, double[] into, int end) {
        DoubleVector c0 = broadcast(SPECIES, negated(terms, lowest));
        DoubleVector c1 = broadcast(SPECIES, negated(terms, lowest + 1));
        DoubleVector c2 = broadcast(SPECIES, negated(terms, lowest + 2));
        DoubleVector c3 = broadcast(SPECIES, negated(terms, lowest + 3));
        DoubleVector c4 = broadcast(SPECIES, negated(terms, lowest + 4));
        for (int i = 0; i < end; i += LANES) {
            DoubleVector x = fromArray(SPECIES, xs, i);
            fromArray(SPECIES, held, i)
                    .fma(x, c4)
                    .fma(x, c3)
                    .fma(x, c2)
                    .fma(x, c1)
                    .fma(x, c0)
                    .add(fromArray(SPECIES, plus, i))
                    .intoArray(into, i);
        }
    }

    private static double negated(double[] terms, int power) {
        return power < terms.length ? -terms[power] : 0;
    }

    /** The three loops below as one, for the usual model. A method that took or returned a vector might not be inlined. */
    private double withOnePopulation(Hypothesis hypothesis, Block block, int end) {
        DoubleVector iaVariance = broadcast(SPECIES, hypothesis.iaVariance);
        DoubleVector ownVariance = broadcast(SPECIES, hypothesis.scatter(0) * hypothesis.scatter(0));
        DoubleVector logOddsScale = broadcast(SPECIES, hypothesis.logOddsScale);
        DoubleVector oddsScale = broadcast(SPECIES, hypothesis.oddsScale);
        DoubleVector exponents = DoubleVector.zero(SPECIES);
        DoubleVector mantissas = broadcast(SPECIES, 1.0);
        LongVector powers = LongVector.zero(LongVector.SPECIES_PREFERRED);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector variance = fromArray(SPECIES, block.variance, i);
            DoubleVector asIa = variance.add(iaVariance);
            DoubleVector asOther = variance.add(ownVariance);
            DoubleVector both = asIa.mul(asOther);
            DoubleVector scale = MINUS_HALF.div(both);
            DoubleVector fromIa = fromArray(SPECIES, residual, i);
            DoubleVector fromOther = fromArray(SPECIES, deviations, i);
            DoubleVector iaExponent = fromIa.mul(fromIa)
                    .mul(asOther)
                    .fma(scale, fromArray(SPECIES, block.logPIa, i).add(logOddsScale));
            DoubleVector otherExponent =
                    fromOther.mul(fromOther).mul(asIa).fma(scale, fromArray(SPECIES, block.logPNonIa, i));
            VectorMask<Double> otherIsLarger = iaExponent.lt(otherExponent);
            exponents = exponents.add(iaExponent.blend(otherExponent, otherIsLarger));

            DoubleVector gap = iaExponent.sub(otherExponent).abs();
            gap = NEGLIGIBLE.blend(gap, gap.lt(NEGLIGIBLE));
            DoubleVector rounded = gap.fma(MINUS_LOG2_E, ROUNDER);
            DoubleVector r = ROUNDER.sub(rounded).mul(LN_2).sub(gap);
            DoubleVector series = r.fma(BY_9_FACTORIAL, BY_8_FACTORIAL)
                    .fma(r, BY_7_FACTORIAL)
                    .fma(r, BY_6_FACTORIAL)
                    .fma(r, BY_5_FACTORIAL)
                    .fma(r, BY_4_FACTORIAL)
                    .fma(r, BY_3_FACTORIAL)
                    .fma(r, BY_2_FACTORIAL)
                    .fma(r, ONE)
                    .fma(r, ONE);
            LongVector power = rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, MANTISSA_BITS);
            DoubleVector ratio = series.reinterpretAsLongs().add(power).reinterpretAsDoubles();

            DoubleVector root = both.sqrt();
            DoubleVector numerator = asIa.blend(root, otherIsLarger).fma(ratio, root.blend(asIa, otherIsLarger));
            DoubleVector p = fromArray(SPECIES, block.pIa, i);
            DoubleVector denominator = p.fma(oddsScale, ONE.sub(p));
            LongVector bits = numerator
                    .mul(numerator)
                    .div(denominator.mul(denominator).mul(both).mul(asIa))
                    .reinterpretAsLongs();
            powers = powers.add(bits.lanewise(VectorOperators.LSHR, MANTISSA_BITS));
            mantissas = mantissas.mul(
                    bits.and(MANTISSA).or(EXPONENT_BIAS << MANTISSA_BITS).reinterpretAsDoubles());
        }
        mantissas.intoArray(lanes, 0);
        exponents.intoArray(lanes, LANES);
        return addUpLanes(powers.reduceLanes(VectorOperators.ADD), end);
    }

    /** Leaves out the Gaussian's normalisation and the denominator of P′, which {@link #total} applies to all. */
    private void startWithIa(Hypothesis hypothesis, Block block, int end) {
        DoubleVector iaVariance = broadcast(SPECIES, hypothesis.iaVariance);
        DoubleVector logOddsScale = broadcast(SPECIES, hypothesis.logOddsScale);
        DoubleVector mixed = broadcast(SPECIES, hypothesis.contaminants.length == 0 ? 0.0 : 1.0);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector deviation = fromArray(SPECIES, residual, i);
            DoubleVector variance = fromArray(SPECIES, block.variance, i).add(iaVariance);
            DoubleVector logWeight = fromArray(SPECIES, block.logPIa, i).fma(mixed, logOddsScale);
            deviation.mul(deviation).div(variance).fma(MINUS_HALF, logWeight).intoArray(exponent, i);
            ONE.intoArray(factor, i);
        }
    }

    private void addPopulation(Hypothesis hypothesis, ContaminantPopulation population, Block block, int end) {
        double[] measured = hypothesis.linked ? residual : block.excess;
        DoubleVector baseline = broadcast(SPECIES, hypothesis.linked ? 0.0 : Hypothesis.UNLINKED_BASELINE);
        DoubleVector a0 = broadcast(SPECIES, population.a0());
        DoubleVector a1 = broadcast(SPECIES, population.a1());
        DoubleVector a2 = broadcast(SPECIES, population.a2());
        DoubleVector a3 = broadcast(SPECIES, population.a3());
        DoubleVector d = broadcast(SPECIES, population.d());
        DoubleVector iaVariance = broadcast(SPECIES, hypothesis.iaVariance);
        DoubleVector ownVariance = broadcast(SPECIES, population.sigma() * population.sigma());
        DoubleVector logShare = broadcast(SPECIES, Block.log(population.share()));
        for (int i = 0; i < end; i += LANES) {
            DoubleVector z = fromArray(SPECIES, block.z, i);
            DoubleVector offset = z.fma(a3, a2).fma(z, a1).fma(z, a0).div(z.fma(d, ONE));
            DoubleVector deviation =
                    fromArray(SPECIES, measured, i).sub(baseline).sub(offset);
            DoubleVector variance = fromArray(SPECIES, block.variance, i);
            DoubleVector precision = ONE.div(variance.add(ownVariance));
            DoubleVector logWeight = fromArray(SPECIES, block.logPNonIa, i).add(logShare);
            DoubleVector newExponent = deviation.mul(deviation).mul(precision).fma(MINUS_HALF, logWeight);
            DoubleVector newFactor = variance.add(iaVariance).mul(precision).sqrt();

            DoubleVector heldExponent = fromArray(SPECIES, exponent, i);
            DoubleVector heldFactor = fromArray(SPECIES, factor, i);
            VectorMask<Double> newIsLarger = heldExponent.lt(newExponent);

            // exp(-gap) = 2^k exp(r), with |r| ≤ ln 2 / 2, where ten terms of the series are good to 1e-11.
            DoubleVector gap = heldExponent.sub(newExponent).abs();
            gap = NEGLIGIBLE.blend(gap, gap.lt(NEGLIGIBLE));
            DoubleVector rounded = gap.fma(MINUS_LOG2_E, ROUNDER);
            DoubleVector r = ROUNDER.sub(rounded).mul(LN_2).sub(gap);
            DoubleVector series = r.fma(BY_9_FACTORIAL, BY_8_FACTORIAL)
                    .fma(r, BY_7_FACTORIAL)
                    .fma(r, BY_6_FACTORIAL)
                    .fma(r, BY_5_FACTORIAL)
                    .fma(r, BY_4_FACTORIAL)
                    .fma(r, BY_3_FACTORIAL)
                    .fma(r, BY_2_FACTORIAL)
                    .fma(r, ONE)
                    .fma(r, ONE);
            LongVector power = rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, MANTISSA_BITS);
            DoubleVector ratio = series.reinterpretAsLongs().add(power).reinterpretAsDoubles();

            DoubleVector lesser = newFactor.blend(heldFactor, newIsLarger);
            lesser.fma(ratio, heldFactor.blend(newFactor, newIsLarger)).intoArray(factor, i);
            heldExponent.blend(newExponent, newIsLarger).intoArray(exponent, i);
        }
    }

    /** One logarithm for the block: binary powers are added up, and mantissas multiplied to at most 2^256. */
    private double total(Hypothesis hypothesis, Block block, int end) {
        DoubleVector iaVariance = broadcast(SPECIES, hypothesis.iaVariance);
        DoubleVector oddsScale = broadcast(SPECIES, hypothesis.oddsScale);
        DoubleVector exponents = DoubleVector.zero(SPECIES);
        DoubleVector mantissas = broadcast(SPECIES, 1.0);
        LongVector powers = LongVector.zero(LongVector.SPECIES_PREFERRED);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector p = fromArray(SPECIES, block.pIa, i);
            DoubleVector denominator = p.fma(oddsScale, ONE.sub(p));
            DoubleVector variance = fromArray(SPECIES, block.variance, i).add(iaVariance);
            DoubleVector numerator = fromArray(SPECIES, factor, i);
            DoubleVector squared =
                    numerator.mul(numerator).div(denominator.mul(denominator).mul(variance));
            LongVector bits = squared.reinterpretAsLongs();
            powers = powers.add(bits.lanewise(VectorOperators.LSHR, MANTISSA_BITS));
            mantissas = mantissas.mul(
                    bits.and(MANTISSA).or(EXPONENT_BIAS << MANTISSA_BITS).reinterpretAsDoubles());
            exponents = exponents.add(fromArray(SPECIES, exponent, i));
        }
        mantissas.intoArray(lanes, 0);
        exponents.intoArray(lanes, LANES);
        return addUpLanes(powers.reduceLanes(VectorOperators.ADD), end);
    }

    private double addUpLanes(long biasedPowers, int objects) {
        double product = 1;
        double exponents = 0;
        for (int lane = 0; lane < LANES; lane++) {
            product *= lanes[lane];
            exponents += lanes[LANES + lane];
        }
        return exponents
                + (Math.log(product) + (biasedPowers - EXPONENT_BIAS * objects) * LN_2 - objects * LOG_TWO_PI) / 2;
    }
}
