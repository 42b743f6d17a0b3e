package io.beamsstream.model.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.cosmology.Cosmology;
import java.util.stream.IntStream;

/** The points, evenly spaced in ln z, between which the log of a redshift distribution is linear. */
@Internal
public final class RedshiftGrid {
    /** They are 5% apart, which is about what a supernova's magnitude says of its redshift. */
    public static final int POINTS = 128;

    private static final double FIRST = Math.log(RedshiftFit.LEAST_REDSHIFT);
    private static final double STEP = (Math.log(Cosmology.MAX_REDSHIFT) - FIRST) / (POINTS - 1);
    private static final double[] REDSHIFTS = IntStream.range(0, POINTS)
            .mapToDouble(point -> Math.exp(FIRST + STEP * point))
            .toArray();

    private RedshiftGrid() {}

    /** In a table that has the grid once for each subsurvey. Its whole part is never a subsurvey's last point. */
    public static double position(int subsurvey, double z) {
        return subsurvey * POINTS + Math.max(0, Math.min(POINTS - 1.000_001, (Math.log(z) - FIRST) / STEP));
    }

    static double redshift(int point) {
        return REDSHIFTS[point];
    }

    static double width(int point) {
        return REDSHIFTS[point] * STEP;
    }
}
