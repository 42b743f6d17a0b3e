package io.beamsstream.lightcurve.redshift;

import io.beamsstream.catalog.matrix.Whitening;
import java.util.Arrays;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/** A distribution as masses at rising redshifts. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Masses(double[] redshifts, double[] masses) {
    Masses between(int from, int to) {
        return new Masses(Arrays.copyOfRange(redshifts, from, to), Arrays.copyOfRange(masses, from, to));
    }

    double total() {
        return StatUtils.sum(masses);
    }

    double mean() {
        return Whitening.dot(redshifts, masses, masses.length) / total();
    }

    double rmsAbout(double centre) {
        double sum = 0;
        for (int i = 0; i < masses.length; i++) {
            sum += masses[i] * (redshifts[i] - centre) * (redshifts[i] - centre);
        }
        return Math.sqrt(sum / total());
    }

    /**
     * Its Gaussian quadrature rule, by Golub and Welsch's method: the few masses that have the same first
     * {@code 2 × count} moments. There are fewer if it has fewer itself.
     */
    Masses quadrature(int count) {
        double total = total();
        double[] diagonal = new double[count];
        double[] offDiagonal = new double[count];
        double[] before = new double[masses.length];
        double[] current =
                Arrays.stream(masses).map(mass -> Math.sqrt(mass / total)).toArray();
        int size = 0;
        // Lanczos's recurrence gives the Jacobi matrix.
        for (double norm = 0; size < count && (size == 0 || norm > 1e-7); size++) {
            double[] next = MathArrays.ebeMultiply(redshifts, current);
            diagonal[size] = Whitening.dot(next, current, next.length);
            for (int i = 0; i < next.length; i++) {
                next[i] -= diagonal[size] * current[i] + norm * before[i];
            }
            norm = Math.sqrt(Whitening.dot(next, next, next.length));
            offDiagonal[size] = norm;
            before = current;
            current = MathArrays.scale(1 / norm, next);
        }
        if (size == 1) {
            return new Masses(new double[] {diagonal[0]}, new double[] {total});
        }
        var eigen = new EigenDecompositionSymmetric(
                Arrays.copyOf(diagonal, size), Arrays.copyOf(offDiagonal, size - 1), 1e-12, false);
        return new Masses(
                eigen.getEigenvalues(),
                Arrays.stream(eigen.getV().getRow(0))
                        .map(first -> total * first * first)
                        .toArray());
    }
}
