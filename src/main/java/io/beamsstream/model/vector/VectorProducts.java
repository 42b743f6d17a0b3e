package io.beamsstream.model.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.Internal;
import io.beamsstream.model.columns.Products;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** {@link Products} on the Vector API. It belongs to one thread. */
@Internal
public final class VectorProducts implements Products {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final VectorSpecies<Float> FLOATS =
            VectorSpecies.of(float.class, VectorShape.forBitSize(SPECIES.vectorBitSize() / 2));

    private final double[] lanes = new double[LANES];

    /** Narrower processors have no instruction that the compiler uses to widen floats. */
    public static boolean isWorthwhile() {
        return LANES >= 4;
    }

    @Override
    public void addMultiple(double weight, float[] column, double[] sums, int end) {
        DoubleVector factor = broadcast(SPECIES, weight);
        for (int i = 0; i < end; i += LANES) {
            ((DoubleVector) FloatVector.fromArray(FLOATS, column, i).convertShape(VectorOperators.F2D, SPECIES, 0))
                    .fma(factor, fromArray(SPECIES, sums, i))
                    .intoArray(sums, i);
        }
    }

    @Override
    public void subtractMultiple(double[] from, double weight, double[] column, double[] result, int end) {
        DoubleVector factor = broadcast(SPECIES, -weight);
        for (int i = 0; i < end; i += LANES) {
            fromArray(SPECIES, column, i)
                    .fma(factor, fromArray(SPECIES, from, i))
                    .intoArray(result, i);
        }
    }

    @Override
    public double dot(float[] column, double[] other, int end) {
        DoubleVector sums = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            sums = ((DoubleVector)
                            FloatVector.fromArray(FLOATS, column, i).convertShape(VectorOperators.F2D, SPECIES, 0))
                    .fma(fromArray(SPECIES, other, i), sums);
        }
        sums.intoArray(lanes, 0);
        double sum = 0;
        for (double lane : lanes) {
            sum += lane;
        }
        return sum;
    }
}
