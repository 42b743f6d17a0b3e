package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.beamsstream.model.ChiSquared;
import io.beamsstream.model.FittedObject;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;

/** Hubble residuals in bins of redshift, each object weighted by its precision and its probability of being a Ia. */
final class ResidualBins {
    private static final double[] EDGES = {
        0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3
    };

    /** A bin that holds less than this much of a Ia has no mean worth showing. */
    private static final double MIN_IA = 0.5;

    /** Of chi-squared to the number of Ia. */
    private static final double ABSURD_RATIO = 2;

    private final int[] objects = new int[EDGES.length];
    private final double[] expectedIa = new double[EDGES.length];
    private final double[] precision = new double[EDGES.length];
    private final double[] pull = new double[EDGES.length];

    private double chiSquared;

    /** @param sign 1 to add the object, -1 to take it out again */
    void tally(FittedObject object, ObjectMeans means, int sign) {
        int bin = 1;
        while (object.z() > EDGES[bin]) {
            bin++;
        }
        objects[bin] += sign;
        expectedIa[bin] += sign * means.iaProbability();
        precision[bin] += sign * means.precision();
        pull[bin] += sign * means.pull();
        chiSquared += sign * means.precision() * means.residual() * means.residual();
    }

    void checkErrors(int parameters, Consumer<String> warnings) {
        double ia = Arrays.stream(expectedIa).sum();
        boolean tooLarge = ChiSquared.isTooLarge(chiSquared, ia, ABSURD_RATIO);
        if (tooLarge || ChiSquared.isTooSmall(chiSquared, ia - parameters)) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "chi2 is %.4g for %.0f Ia, so their errors are far too %s. Check the column of errors, and --total-errors",
                    chiSquared,
                    ia,
                    tooLarge ? "small, or some objects are not Ia" : "large"));
        }
    }

    void describe(ArrayNode bins) {
        for (int bin = 1; bin < EDGES.length; bin++) {
            if (expectedIa[bin] >= MIN_IA && precision[bin] > 0) {
                bins.addObject()
                        .put("zMin", EDGES[bin - 1])
                        .put("zMax", EDGES[bin])
                        .put("n", objects[bin])
                        .put("mean", pull[bin] / precision[bin])
                        .put("error", 1 / Math.sqrt(precision[bin]));
            }
        }
    }
}
