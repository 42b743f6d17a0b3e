package io.beamsstream.lightcurve.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.cosmology.Cosmology;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A light curve's fits at evenly spaced values of ln(1 + z), with the same epochs in each.
 *
 * @param fits null where the curve could not be fitted
 */
@Internal
public record RedshiftScan(double firstLogStretch, double step, List<@Nullable FitAtRedshift> fits) {
    double nearest() {
        return Math.max(RedshiftFit.LEAST_REDSHIFT, Math.expm1(firstLogStretch));
    }

    double farthest() {
        return Math.min(Cosmology.MAX_REDSHIFT, Math.expm1(firstLogStretch + step * (fits.size() - 1)));
    }

    /** A cubic through the four nearest fits. A covariance is linear between two, which keeps it positive. */
    @Nullable
    FitAtRedshift at(double z) {
        double position = (Math.log1p(z) - firstLogStretch) / step;
        int cell = Math.max(0, Math.min(fits.size() - 2, (int) position));
        FitAtRedshift from = get(cell);
        FitAtRedshift to = get(cell + 1);
        if (from == null || to == null) {
            return null;
        }
        FitAtRedshift before = get(cell - 1);
        FitAtRedshift after = get(cell + 2);
        double u = position - cell;
        double[] values = new double[from.values().length];
        for (int i = 0; i < values.length; i++) {
            values[i] = before == null || after == null || i >= FitAtRedshift.FIRST_OF_COVARIANCE
                    ? from.values()[i] + u * (to.values()[i] - from.values()[i])
                    : cubic(u, before.values()[i], from.values()[i], to.values()[i], after.values()[i]);
        }
        return new FitAtRedshift(
                before == null || after == null
                        ? from.logEvidence() + u * (to.logEvidence() - from.logEvidence())
                        : cubic(u, before.logEvidence(), from.logEvidence(), to.logEvidence(), after.logEvidence()),
                values);
    }

    private @Nullable FitAtRedshift get(int index) {
        return index >= 0 && index < fits.size() ? fits.get(index) : null;
    }

    private static double cubic(double u, double before, double from, double to, double after) {
        double bend = (2 - u) * (before - 2 * from + to) + (1 + u) * (from - 2 * to + after);
        return from + u * (to - from) - u * (1 - u) * bend / 6;
    }
}
