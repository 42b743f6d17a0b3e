package io.beamsstream.model.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.Internal;
import io.beamsstream.model.columns.Block;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** The normal distribution function of a column, as {@code factor × exp(exponent)}, so that no tail underflows. */
@Internal
public final class VectorNormalCdf {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final DoubleVector ZERO = broadcast(SPECIES, 0.0);
    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    /** Φ(−u) exp(u²/2) is P/Q to 7e-13 of itself for every u ≥ 0. We fitted them by reweighted least squares. */
    private static final DoubleVector P0 = broadcast(SPECIES, 0.49999999999967554);

    private static final DoubleVector P1 = broadcast(SPECIES, 0.6830373003677244);
    private static final DoubleVector P2 = broadcast(SPECIES, 0.45616823377616617);
    private static final DoubleVector P3 = broadcast(SPECIES, 0.18833839968030508);
    private static final DoubleVector P4 = broadcast(SPECIES, 0.051501573995117546);
    private static final DoubleVector P5 = broadcast(SPECIES, 0.009337113079156485);
    private static final DoubleVector P6 = broadcast(SPECIES, 0.001049398500794082);
    private static final DoubleVector P7 = broadcast(SPECIES, 5.786939469239103e-05);
    private static final DoubleVector Q1 = broadcast(SPECIES, 2.163959161453796);
    private static final DoubleVector Q2 = broadcast(SPECIES, 2.1389260744500076);
    private static final DoubleVector Q3 = broadcast(SPECIES, 1.2672748160597866);
    private static final DoubleVector Q4 = broadcast(SPECIES, 0.49520905054603415);
    private static final DoubleVector Q5 = broadcast(SPECIES, 0.13172575059922118);
    private static final DoubleVector Q6 = broadcast(SPECIES, 0.023549728741132703);
    private static final DoubleVector Q7 = broadcast(SPECIES, 0.002630451953306913);
    private static final DoubleVector Q8 = broadcast(SPECIES, 0.0001450570609718227);

    /** The caller fills it. */
    public final double[] x = new double[Block.CAPACITY];

    public final double[] factor = new double[Block.CAPACITY];

    /** −x²/2 where x is negative, and otherwise zero. */
    public final double[] exponent = new double[Block.CAPACITY];

    /** φ/Φ, once it has been asked for. */
    public final double[] densityOverCdf = new double[Block.CAPACITY];

    /** The nearer tail in the same form. It is negative where it is to be taken from one. */
    private final double[] tailFactor = new double[Block.CAPACITY];

    private final double[] tailExponent = new double[Block.CAPACITY];

    public void evaluate(int end) {
        findTails(end);
        VectorLoops.addComponent(factor, exponent, tailFactor, tailExponent, end);
    }

    /** After {@link #evaluate}. Far above zero it is right only to 1e-16, which is all that a gradient needs. */
    public void findDensityOverCdf(int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector cdf = fromArray(SPECIES, factor, i);
            DoubleVector tail = fromArray(SPECIES, tailFactor, i);
            cdf.blend(cdf.sub(ONE), tail.lt(ZERO))
                    .div(tail.mul(cdf).mul(ROOT_TWO_PI))
                    .intoArray(densityOverCdf, i);
        }
    }

    private void findTails(int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector argument = fromArray(SPECIES, x, i);
            DoubleVector u = argument.abs();
            DoubleVector p = u.fma(P7, P6)
                    .fma(u, P5)
                    .fma(u, P4)
                    .fma(u, P3)
                    .fma(u, P2)
                    .fma(u, P1)
                    .fma(u, P0);
            DoubleVector q = u.fma(Q8, Q7)
                    .fma(u, Q6)
                    .fma(u, Q5)
                    .fma(u, Q4)
                    .fma(u, Q3)
                    .fma(u, Q2)
                    .fma(u, Q1)
                    .fma(u, ONE);
            DoubleVector tail = p.div(q);
            DoubleVector gaussian = u.mul(u).mul(-0.5);
            VectorMask<Double> positive = ZERO.lt(argument);
            ZERO.blend(ONE, positive).intoArray(factor, i);
            gaussian.blend(ZERO, positive).intoArray(exponent, i);
            tail.blend(ZERO.sub(tail), positive).intoArray(tailFactor, i);
            gaussian.intoArray(tailExponent, i);
        }
    }
}
