package io.beamsstream.model.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.columns.Block;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Loops over the first {@code end} rows of columns, which must be a whole number of vectors. They pass arrays, because a
 * method that took or returned a vector might not be inlined, and would then box it. None uses the API's own EXP, LOG or
 * sum over lanes: those round differently before and after compilation, and a seeded fit must be repeatable.
 */
@Internal
public final class VectorLoops {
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
    private static final DoubleVector MINUS_LOG2_E = broadcast(SPECIES, -1 / LN_2);
    private static final DoubleVector BY_2_FACTORIAL = broadcast(SPECIES, 1.0 / 2);
    private static final DoubleVector BY_3_FACTORIAL = broadcast(SPECIES, 1.0 / 6);
    private static final DoubleVector BY_4_FACTORIAL = broadcast(SPECIES, 1.0 / 24);
    private static final DoubleVector BY_5_FACTORIAL = broadcast(SPECIES, 1.0 / 120);
    private static final DoubleVector BY_6_FACTORIAL = broadcast(SPECIES, 1.0 / 720);
    private static final DoubleVector BY_7_FACTORIAL = broadcast(SPECIES, 1.0 / 5040);
    private static final DoubleVector BY_8_FACTORIAL = broadcast(SPECIES, 1.0 / 40_320);
    private static final DoubleVector BY_9_FACTORIAL = broadcast(SPECIES, 1.0 / 362_880);

    private VectorLoops() {}

    static int bits() {
        return SPECIES.vectorBitSize();
    }

    /** Takes a distance curve from a column. The powers are its power series, which the caller keeps. */
    public static void subtractDistances(
            DistanceCurve curve, double[] powers, double[] abscissae, double[] from, double[] into, int end) {
        if (powers.length > 0) {
            subtractPolynomial(powers, abscissae, from, into, end);
            curve.subtractSpline(abscissae, into, end);
        } else {
            for (int row = 0; row < end; row++) {
                into[row] = from[row] - curve.at(abscissae[row]);
            }
        }
    }

    /** Horner's rule, a few terms to a pass, so that the coefficients stay in registers. The constant term is first. */
    public static void subtractPolynomial(double[] terms, double[] xs, double[] from, double[] into, int end) {
        double[] held = ZEROS;
        for (int lowest = (terms.length - 1) / TERMS_PER_PASS * TERMS_PER_PASS; lowest >= 0; lowest -= TERMS_PER_PASS) {
            hornerPass(terms, lowest, xs, held, lowest == 0 ? from : ZEROS, into, end);
            held = into;
        }
    }

    /**
     * Adds {@code newFactor × exp(newExponent)} to {@code factor × exp(exponent)}, in place. The larger exponent is kept
     * apart, so a component of a mixture costs one exponential and nothing can underflow.
     */
    public static void addComponent(
            double[] factor, double[] exponent, double[] newFactor, double[] newExponent, int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector held = fromArray(SPECIES, exponent, i);
            DoubleVector added = fromArray(SPECIES, newExponent, i);
            VectorMask<Double> addedIsLarger = held.lt(added);
            held.blend(added, addedIsLarger).intoArray(exponent, i);

            // exp(-gap) = 2^k exp(r), with |r| ≤ ln 2 / 2, where ten terms of the series are good to 1e-11.
            DoubleVector gap = held.sub(added).abs();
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

            DoubleVector heldFactor = fromArray(SPECIES, factor, i);
            DoubleVector addedFactor = fromArray(SPECIES, newFactor, i);
            DoubleVector lesser = addedFactor.blend(heldFactor, addedIsLarger);
            lesser.fma(ratio, heldFactor.blend(addedFactor, addedIsLarger)).intoArray(factor, i);
        }
    }

    /**
     * The sum of the logs of {@code factor × exp(exponent) / √(2π × variance)}. It takes one logarithm: binary powers are
     * added up, and mantissas multiplied to at most 2^256.
     */
    public static double sumOfLogs(double[] factor, double[] exponent, double[] variance, int end) {
        DoubleVector exponents = DoubleVector.zero(SPECIES);
        DoubleVector mantissas = broadcast(SPECIES, 1.0);
        LongVector powers = LongVector.zero(LongVector.SPECIES_PREFERRED);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector numerator = fromArray(SPECIES, factor, i);
            LongVector bits = numerator
                    .mul(numerator)
                    .div(fromArray(SPECIES, variance, i))
                    .reinterpretAsLongs();
            powers = powers.add(bits.lanewise(VectorOperators.LSHR, MANTISSA_BITS));
            mantissas = mantissas.mul(
                    bits.and(MANTISSA).or(EXPONENT_BIAS << MANTISSA_BITS).reinterpretAsDoubles());
            exponents = exponents.add(fromArray(SPECIES, exponent, i));
        }
        double[] lanes = new double[2 * LANES];
        mantissas.intoArray(lanes, 0);
        exponents.intoArray(lanes, LANES);
        return addUpLanes(lanes, powers.reduceLanes(VectorOperators.ADD), end);
    }

    private static double addUpLanes(double[] lanes, long biasedPowers, int objects) {
        double product = 1;
        double exponents = 0;
        for (int lane = 0; lane < LANES; lane++) {
            product *= lanes[lane];
            exponents += lanes[LANES + lane];
        }
        return exponents
                + (Math.log(product) + (biasedPowers - EXPONENT_BIAS * objects) * LN_2 - objects * LOG_TWO_PI) / 2;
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
}
