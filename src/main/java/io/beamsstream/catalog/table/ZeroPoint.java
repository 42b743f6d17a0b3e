package io.beamsstream.catalog.table;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Puts a table whose distances are on another zero point, such as apparent magnitudes, on that of distance moduli. */
final class ZeroPoint {
    /** In mag. No cosmology within the priors, and no contamination, moves a table's median by this much. */
    private static final double FAR = 2.5;

    /** A few rows that are far off are more likely wrong than on another zero point. */
    private static final int FEWEST_ROWS = 10;

    private ZeroPoint() {}

    static void correct(List<Detection> detections, Consumer<String> warnings) {
        double[] residuals = detections.stream()
                .map(Detection::measurement)
                .filter(it -> it != null && it.z() > 0 && !Double.isNaN(it.mu()))
                .mapToDouble(it -> it.mu() - Cosmology.roughModulus(it.z()))
                .toArray();
        if (2
                        * Arrays.stream(residuals)
                                .filter(residual -> Math.abs(residual) > FAR)
                                .count()
                <= residuals.length) {
            return;
        }
        Arrays.sort(residuals);
        double median = residuals[residuals.length / 2];
        // The magnitude is fixed, and not fitted to the table, so that tables which are sent apart share their zero
        // point.
        if (Math.abs(median - SaltFit.ABSOLUTE_MAGNITUDE) <= FAR) {
            warnings.accept("the distances are apparent magnitudes, so " + -SaltFit.ABSOLUTE_MAGNITUDE
                    + " is added to each. That changes only h0");
            add(-SaltFit.ABSOLUTE_MAGNITUDE, detections);
        } else if (Math.abs(median) > FAR && residuals.length >= FEWEST_ROWS && spread(residuals) < FAR / 2) {
            double offset = Math.rint(-10 * median) / 10;
            warnings.accept("the distances are on a zero point of their own, so " + offset
                    + " is added to each. That changes only h0. Do not send other tables to the same service");
            add(offset, detections);
        }
    }

    private static double spread(double[] sorted) {
        return sorted[3 * sorted.length / 4] - sorted[sorted.length / 4];
    }

    private static void add(double offset, List<Detection> detections) {
        // A row that is beyond the field's range either way must still be one that can be stored.
        detections.replaceAll(detection ->
                detection.with(it -> it.with(Field.MU, Field.MU.range().limit(it.mu() + offset))));
    }
}
