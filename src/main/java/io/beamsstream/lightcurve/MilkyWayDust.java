package io.beamsstream.lightcurve;

import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;

/** The extinction curve of Fitzpatrick 1999 (PASP 111, 63) for R_V = 3.1. */
final class MilkyWayDust {
    private static final double MICRON = 1e4;
    private static final double ULTRAVIOLET_EDGE = 2700;

    /** A natural spline in inverse microns through the paper's anchors. */
    private static final PolynomialSplineFunction OPTICAL = new SplineInterpolator()
            .interpolate(
                    new double[] {
                        0,
                        MICRON / 26_500,
                        MICRON / 12_200,
                        MICRON / 6000,
                        MICRON / 5470,
                        MICRON / 4670,
                        MICRON / 4110,
                        MICRON / ULTRAVIOLET_EDGE,
                        MICRON / 2600
                    },
                    new double[] {0, 0.265, 0.829, 2.688, 3.055, 3.806, 4.315, 6.265, 6.591});

    private MilkyWayDust() {}

    /** In magnitudes for E(B-V) = 1. No band that is fitted has more than a leak beyond the spline's ultraviolet end. */
    static double extinction(double wavelength) {
        return OPTICAL.value(MICRON / Math.max(wavelength, ULTRAVIOLET_EDGE));
    }
}
