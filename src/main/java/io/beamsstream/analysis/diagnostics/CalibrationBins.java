package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;

/** The classifier's stated probabilities against the posterior ones, over the unconfirmed objects. */
@Internal
public final class CalibrationBins {
    private static final int BINS = 10;

    private final int[] objects = new int[BINS];
    private final double[] stated = new double[BINS];
    private final double[] rescaled = new double[BINS];
    private final double[] posterior = new double[BINS];
    private double uncorrectedIa;

    /** @param sign 1 to add the object, -1 to take it out again */
    void tally(FittedObject object, ObjectMeans means, double membership, int sign) {
        int bin = Math.min((int) (object.pIa() * BINS), BINS - 1);
        objects[bin] += sign;
        stated[bin] += sign * object.pIa();
        rescaled[bin] += sign * means.rescaledP();
        posterior[bin] += sign * membership;
        uncorrectedIa += sign * means.iaProbability();
    }

    public int unconfirmed() {
        int count = 0;
        for (int inBin : objects) {
            count += inBin;
        }
        return count;
    }

    public double expectedNonIa() {
        double expected = unconfirmed();
        for (double ia : posterior) {
            expected -= ia;
        }
        return Math.max(0, expected);
    }

    /** The same by the mixture's own probabilities. */
    public double uncorrectedNonIa() {
        return Math.max(0, unconfirmed() - uncorrectedIa);
    }

    void describe(ArrayNode bins) {
        for (int bin = 0; bin < BINS; bin++) {
            if (objects[bin] > 0) {
                bins.addObject()
                        .put("pMin", (double) bin / BINS)
                        .put("pMax", (double) (bin + 1) / BINS)
                        .put("n", objects[bin])
                        .put("stated", mean(stated, bin))
                        .put("rescaled", mean(rescaled, bin))
                        .put("posterior", mean(posterior, bin));
            }
        }
    }

    /** Taking objects out again can leave a sum a rounding error outside its range. */
    private double mean(double[] sums, int bin) {
        return Math.min(1, Math.max(0, sums[bin] / objects[bin]));
    }
}
