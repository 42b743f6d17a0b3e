package io.beamsstream.model.biascor;

import io.beamsstream.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The means and variances of the fitted stretch and colour, over the likely Ia of one subsurvey in one bin of redshift. */
@Internal
public record FitMoments(int bin, int objects, double x1, double x1Variance, double c, double cVariance) {
    /** Fewer do not measure their own scatter well enough for χ². */
    private static final int FEWEST = 20;

    private static final double BIN_WIDTH = 0.1;

    /** Running sums, by bin. */
    public static final class Sums {
        private final SortedMap<Integer, double[]> bins = new TreeMap<>();

        /** Adds a fit if the sign is 1, and takes it out again if it is -1. */
        public void tally(double z, double x1, double c, int sign) {
            double[] sums = bins.computeIfAbsent((int) (z / BIN_WIDTH), unused -> new double[5]);
            double[] terms = {1, x1, x1 * x1, c, c * c};
            Arrays.setAll(sums, i -> sums[i] + sign * terms[i]);
        }

        public List<FitMoments> moments() {
            List<FitMoments> moments = new ArrayList<>();
            bins.forEach((bin, sums) -> {
                double count = sums[0];
                if (count >= FEWEST) {
                    double x1 = sums[1] / count;
                    double c = sums[3] / count;
                    moments.add(new FitMoments(
                            bin, (int) count, x1, sums[2] / count - x1 * x1, c, sums[4] / count - c * c));
                }
            });
            return moments;
        }
    }

    /** The squared pulls of the differences in stretch and in colour, if both samples come from the other's population. */
    public double[] chiSquaredFrom(FitMoments other) {
        double noise = 1.0 / objects + 1.0 / other.objects;
        return new double[] {
            Math.pow(x1 - other.x1, 2) / (noise * other.x1Variance),
            Math.pow(c - other.c, 2) / (noise * other.cVariance)
        };
    }
}
