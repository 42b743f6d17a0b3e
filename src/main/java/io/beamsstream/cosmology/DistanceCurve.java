package io.beamsstream.cosmology;

import io.beamsstream.Internal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The distance modulus of one cosmology, less {@link Cosmology#hubbleLawModulus}, as a Chebyshev series in ln(1 + z).
 * What is left is so smooth that about eight terms do, and no supernova needs an integral of its own.
 */
public final class DistanceCurve {
    /** In mag: fifty times below the standard error of a million supernovae's mean. */
    private static final double TOLERANCE = 4e-6;

    /** Finer grids are for universes that nearly bounce or nearly reach their antipode. */
    private static final ChebyshevGrid[] GRIDS = {new ChebyshevGrid(16), new ChebyshevGrid(48), new ChebyshevGrid(160)};

    private static final double MAG_PER_LOG = 5 / Math.log(10);

    private static final int MAX_POWERS = 20;

    /** The length of a {@link #smoothSeries}. */
    @Internal
    public static final int SMOOTH_TERMS = 12;

    private static final double[][] POLYNOMIALS = chebyshevPolynomials();

    private final double[] coefficients;

    /** Of a spline that is added to the series. */
    private final @Nullable SplineBasis basis;

    private final double[] spline;

    private DistanceCurve(double[] coefficients) {
        this(coefficients, null, new double[0]);
    }

    private DistanceCurve(double[] coefficients, @Nullable SplineBasis basis, double[] spline) {
        this.coefficients = coefficients;
        this.basis = basis;
        this.spline = spline;
    }

    /** The series, with a spline through these offsets added to it. */
    @Internal
    public DistanceCurve plus(SplineBasis knots, double[] offsets) {
        return new DistanceCurve(coefficients, knots, knots.through(offsets));
    }

    /** With a multiple of another Chebyshev series added to it. */
    @Internal
    public DistanceCurve plus(double multiple, double[] series) {
        double[] sum = Arrays.copyOf(coefficients, Math.max(coefficients.length, series.length));
        for (int order = 0; order < series.length; order++) {
            sum[order] += multiple * series[order];
        }
        return new DistanceCurve(sum, basis, spline);
    }

    @Internal
    public static DistanceCurve ofSeries(double[] series) {
        return new DistanceCurve(series);
    }

    /** Takes from a column what {@link #powerSeries} leaves out. */
    @Internal
    public void subtractSpline(double[] abscissae, double[] from, int end) {
        for (int row = 0; basis != null && row < end; row++) {
            from[row] -= basis.at(spline, abscissae[row]);
        }
    }

    /** The Chebyshev coefficients, without any spline. Callers must not write to them. */
    @Internal
    public double[] series() {
        return coefficients;
    }

    static DistanceCurve of(Cosmology cosmology) {
        double[] series = series(cosmology, GRIDS[0]);
        for (int finer = 1; finer < GRIDS.length && !hasConverged(series); finer++) {
            series = series(cosmology, GRIDS[finer]);
        }
        series[0] -= MAG_PER_LOG * Math.log(cosmology.h0() / 100);
        return new DistanceCurve(Arrays.copyOf(series, significantTerms(series)));
    }

    /** The line-of-sight distance to the greatest redshift, in Hubble lengths. */
    static double comovingDepth(Cosmology cosmology) {
        double[] series = GRIDS[0].coefficients(integrand(cosmology, GRIDS[0]));
        for (int finer = 1; finer < GRIDS.length && !hasConverged(series); finer++) {
            series = GRIDS[finer].coefficients(integrand(cosmology, GRIDS[finer]));
        }
        return ChebyshevGrid.integral(series);
    }

    /** Where a redshift lies on the series' axis, from -1 to 1. */
    public static double abscissa(double z) {
        return 2 * Math.log1p(z) / ChebyshevGrid.LOG_DEPTH - 1;
    }

    public double modulus(double z, double zHel) {
        return Cosmology.hubbleLawModulus(z, zHel) + at(abscissa(z));
    }

    /** The series by Clenshaw's recurrence. */
    public double at(double abscissa) {
        double next = 0;
        double afterNext = 0;
        for (int order = coefficients.length - 1; order > 0; order--) {
            double current = 2 * abscissa * next + (coefficients[order] - afterNext);
            afterNext = next;
            next = current;
        }
        double series = abscissa * next + (coefficients[0] - afterNext);
        return basis == null ? series : series + basis.at(spline, abscissa);
    }

    /** The series in powers of the abscissa, constant first. Empty for a series so long that those would cancel badly. */
    public double[] powerSeries() {
        if (coefficients.length > MAX_POWERS) {
            return new double[0];
        }
        double[] powers = new double[coefficients.length];
        for (int order = 0; order < powers.length; order++) {
            for (int power = order % 2; power <= order; power += 2) {
                powers[power] += coefficients[order] * POLYNOMIALS[order][power];
            }
        }
        return powers;
    }

    /** With a fixed grid and length, so that it has no jump as the cosmology changes and its differences are derivatives. */
    @Internal
    public static double[] smoothSeries(Cosmology cosmology) {
        double[] series = Arrays.copyOf(series(cosmology, GRIDS[0]), SMOOTH_TERMS);
        series[0] -= MAG_PER_LOG * Math.log(cosmology.h0() / 100);
        return series;
    }

    private static double[] series(Cosmology cosmology, ChebyshevGrid grid) {
        double[] values = grid.integrals(integrand(cosmology, grid));
        for (int node = 0; node < grid.size; node++) {
            // Rounding can carry a universe at the very edge of the prior past its antipode.
            double distance = Math.max(cosmology.transverse(values[node]), 1e-12);
            values[node] = MAG_PER_LOG * Math.log(distance / (grid.stretch[node] - 1));
        }
        return grid.coefficients(values);
    }

    private static double[] integrand(Cosmology cosmology, ChebyshevGrid grid) {
        double[] values = new double[grid.size];
        for (int node = 0; node < grid.size; node++) {
            double stretch = grid.stretch[node];
            values[node] = stretch / Math.sqrt(cosmology.expansionSquared(stretch, grid.logStretch[node]));
        }
        return values;
    }

    /** By their recurrence, T(n) = 2x T(n-1) - T(n-2). */
    private static double[][] chebyshevPolynomials() {
        double[][] polynomials = new double[MAX_POWERS][MAX_POWERS];
        polynomials[0][0] = 1;
        polynomials[1][1] = 1;
        for (int order = 2; order < MAX_POWERS; order++) {
            for (int power = 0; power <= order; power++) {
                polynomials[order][power] =
                        (power == 0 ? 0 : 2 * polynomials[order - 1][power - 1]) - polynomials[order - 2][power];
            }
        }
        return polynomials;
    }

    /** Three terms, because one can be small by chance. */
    private static boolean hasConverged(double[] series) {
        return significantTerms(series) <= series.length - 3;
    }

    private static int significantTerms(double[] series) {
        int terms = series.length;
        double dropped = 0;
        while (terms > 1 && dropped + Math.abs(series[terms - 1]) < TOLERANCE) {
            dropped += Math.abs(series[--terms]);
        }
        return terms;
    }
}
