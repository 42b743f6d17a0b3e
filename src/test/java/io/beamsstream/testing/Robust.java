package io.beamsstream.testing;

import java.util.Arrays;
import org.hipparchus.stat.StatUtils;

/** Statistics that a few outliers do not move. */
public final class Robust {
    private Robust() {}

    public static double median(double[] values) {
        return StatUtils.percentile(values, 50);
    }

    public static double scatter(double[] values) {
        double median = median(values);
        return 1.4826
                * median(Arrays.stream(values)
                        .map(each -> Math.abs(each - median))
                        .toArray());
    }
}
