package io.beamsstream.sampler.gradient;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/**
 * How particles compare with where they began, in the coordinate that is worst by each measure. Both are taken of the
 * coordinates and of their squares about the mean, which show whether the tails have mixed too.
 *
 * @param drift the change in a mean, in its standard errors
 */
record Mixing(double correlation, double drift) {
    /** Chance alone gives 0.25 in a hundred dimensions with 128 particles. */
    private static final double TOLERATED_CORRELATION = 0.3;

    /** Chance alone seldom reaches this in a hundred dimensions. */
    private static final double TOLERATED_DRIFT = 4;

    /** In sds. Further out counts as this far, or one particle in a long tail would keep all the others moving. */
    private static final double REACH = 2;

    static Mixing between(Position[] starts, Position[] ends) {
        // Copies of one start make its mean the less certain.
        double size =
                2 / (1.0 / Arrays.stream(starts).map(Position::free).distinct().count() + 1.0 / ends.length);
        Mixing worst = new Mixing(0, 0);
        for (int j = 0; j < starts[0].free().length; j++) {
            double[] before = coordinate(starts, j);
            double[] after = coordinate(ends, j);
            double mean = StatUtils.mean(after);
            double sd = Math.sqrt(StatUtils.variance(after, mean)) + Double.MIN_NORMAL;
            for (double[] values : List.of(before, after)) {
                Arrays.setAll(values, i -> Math.max(-REACH, Math.min(REACH, (values[i] - mean) / sd)));
            }
            worst = worst.with(before, after, size)
                    .with(MathArrays.ebeMultiply(before, before), MathArrays.ebeMultiply(after, after), size);
        }
        return worst;
    }

    boolean hasForgotten() {
        return correlation < TOLERATED_CORRELATION;
    }

    boolean hasDrifted() {
        return drift > TOLERATED_DRIFT;
    }

    /** The share of the variance that the starts no longer explain. */
    double shareRenewed() {
        return Math.max(0, 1 - correlation * correlation);
    }

    private Mixing with(double[] before, double[] after, double size) {
        double[] a = deviations(before);
        double[] b = deviations(after);
        double ofBefore = Vectors.dot(a, a) + Double.MIN_NORMAL;
        double ofAfter = Vectors.dot(b, b) + Double.MIN_NORMAL;
        double shift = (after[0] - b[0]) - (before[0] - a[0]);
        return new Mixing(
                Math.max(correlation, Vectors.dot(a, b) / Math.sqrt(ofBefore) / Math.sqrt(ofAfter)),
                Math.max(drift, Math.abs(shift) * Math.sqrt(size * a.length / (ofBefore + ofAfter))));
    }

    private static double[] coordinate(Position[] positions, int index) {
        double[] values = new double[positions.length];
        Arrays.setAll(values, i -> positions[i].free()[index]);
        return values;
    }

    private static double[] deviations(double[] values) {
        double mean = StatUtils.sum(values) / values.length;
        double[] deviations = new double[values.length];
        Arrays.setAll(deviations, i -> values[i] - mean);
        return deviations;
    }
}
