package io.beamsstream.model.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.Internal;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Running sums that are kept lane by lane, and so are added up in one order whether or not the code is compiled. */
@Internal
public final class VectorSums {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** A loop stores the vector of a sum here, at {@link #at} its index. */
    public final double[] lanes;

    public VectorSums(int count) {
        lanes = new double[count * LANES];
    }

    public static int at(int index) {
        return index * LANES;
    }

    /** Sets four sums, of the weights times x⁰ to x³, and multiplies the weights by x⁴ for the next four. */
    public void setPowerSums(int first, double[] weights, double[] xs, int end) {
        DoubleVector sum0 = DoubleVector.zero(SPECIES);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int i = 0; i < end; i += LANES) {
            DoubleVector x = fromArray(SPECIES, xs, i);
            DoubleVector term = fromArray(SPECIES, weights, i);
            sum0 = sum0.add(term);
            term = term.mul(x);
            sum1 = sum1.add(term);
            term = term.mul(x);
            sum2 = sum2.add(term);
            term = term.mul(x);
            sum3 = sum3.add(term);
            term.mul(x).intoArray(weights, i);
        }
        sum0.intoArray(lanes, at(first));
        sum1.intoArray(lanes, at(first + 1));
        sum2.intoArray(lanes, at(first + 2));
        sum3.intoArray(lanes, at(first + 3));
    }

    /** Adds each sum to its place in the totals, and starts it again. */
    public void moveTo(double[] totals) {
        for (int index = 0; index < totals.length; index++) {
            double sum = 0;
            for (int lane = at(index); lane < at(index + 1); lane++) {
                sum += lanes[lane];
                lanes[lane] = 0;
            }
            totals[index] += sum;
        }
    }
}
