package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.model.Supernova;

/** A run of supernovae as primitive columns, small enough to stay in the first-level cache while particles pass over it. */
@Internal
public final class Block {
    public static final int CAPACITY = 256;

    /** Stands for log 0: below any real exponent, yet finite, so that differences are never NaN. */
    private static final double LOG_OF_ZERO = -1e300;

    final double[] z = new double[CAPACITY];
    final double[] abscissa = new double[CAPACITY];
    final double[] excess = new double[CAPACITY];
    final double[] variance = new double[CAPACITY];
    final double[] pIa = new double[CAPACITY];
    final double[] logPIa = new double[CAPACITY];
    final double[] logPNonIa = new double[CAPACITY];
    public int size;

    /** Whether a snapshot holds it too, so that it must be copied before it is changed. */
    public boolean shared;

    public Block copy() {
        Block copy = new Block();
        for (; copy.size < size; copy.size++) {
            copy.set(copy.size, get(copy.size));
        }
        return copy;
    }

    public Supernova get(int row) {
        return new Supernova(z[row], abscissa[row], excess[row], variance[row], pIa[row]);
    }

    public void set(int row, Supernova supernova) {
        z[row] = supernova.z();
        abscissa[row] = supernova.abscissa();
        excess[row] = supernova.excess();
        variance[row] = supernova.variance();
        pIa[row] = supernova.pIa();
        logPIa[row] = log(supernova.pIa());
        logPNonIa[row] = log(1 - supernova.pIa());
    }

    static double log(double probability) {
        return Math.max(Math.log(probability), LOG_OF_ZERO);
    }
}
