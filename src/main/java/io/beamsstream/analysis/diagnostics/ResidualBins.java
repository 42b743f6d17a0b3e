package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.beamsstream.model.ChiSquared;
import io.beamsstream.model.FittedObject;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.hipparchus.stat.StatUtils;

/** Hubble residuals in bins of redshift, each object weighted by its precision and its probability of being a Ia. */
final class ResidualBins {
    private static final double[] EDGES = {
        0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3
    };

    /** A bin that holds less than this much of a Ia has no mean worth showing. */
    private static final double MIN_IA = 0.5;

    /** Of chi-squared to the number of Ia. */
    private static final double ABSURD_RATIO = 2;

    private static final double FALSE_ALARM = 1e-4;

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

    void check(int parameters, Verdicts verdicts, Consumer<String> warnings) {
        double ia = Arrays.stream(expectedIa).sum();
        boolean tooLarge = ChiSquared.isTooLarge(chiSquared, ia, ABSURD_RATIO);
        boolean absurd = tooLarge || ChiSquared.isTooSmall(chiSquared, ia - parameters);
        String scatter = String.format(
                Locale.ROOT, chiSquared < 10 ? "chi2 is %.3g for %.0f Ia" : "chi2 is %.0f for %.0f Ia", chiSquared, ia);
        if (ia >= 1) {
            verdicts.add(
                    "Scatter",
                    !absurd,
                    scatter + ", which is " + (absurd ? "far from" : "not far from") + " what their errors allow");
        }
        if (absurd) {
            warnings.accept(scatter + ", so their errors are far too "
                    + (tooLarge ? "small, or some objects are not Ia" : "large")
                    + ". Check the column of errors, and --total-errors");
        }

        double[] pulls = IntStream.range(1, EDGES.length)
                .filter(this::isShown)
                .mapToDouble(bin -> pull[bin] / Math.sqrt(precision[bin]))
                .toArray();
        // The zero point is fitted too.
        int freedom = pulls.length - parameters - 1;
        double ofMeans = StatUtils.sumSq(pulls);
        if (freedom > 0 && Double.isFinite(ofMeans) && !absurd) {
            double chance = RegularizedGamma.Q.value(freedom / 2.0, ofMeans / 2);
            String detail = String.format(
                    Locale.ROOT, "chi2 is %.1f in %d bins of redshift, p = %.2g", ofMeans, pulls.length, chance);
            verdicts.add("Hubble residuals", chance > FALSE_ALARM, detail);
            if (!(chance > FALSE_ALARM)) {
                warnings.accept("the mean Hubble residuals do not follow the cosmology: " + detail);
            }
        }
    }

    private boolean isShown(int bin) {
        return expectedIa[bin] >= MIN_IA && precision[bin] > 0;
    }

    void describe(ArrayNode bins) {
        for (int bin = 1; bin < EDGES.length; bin++) {
            if (isShown(bin)) {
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
