package io.beamsstream.lightcurve.salt;

import io.beamsstream.Internal;
import java.util.Locale;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;

/** An extinction curve of the Milky Way's dust, for R_V = 3.1. */
@Internal
public enum DustLaw {
    /** Fitzpatrick 1999 (PASP 111, 63). */
    FITZPATRICK99,
    /** SNANA's polynomial for that curve, with which it fitted from 2021 to 2024. It is off by up to 2%. */
    SNANA_POLYNOMIAL,
    /** O'Donnell 1994 (ApJ 422, 158), with the infrared and ultraviolet of Cardelli et al. 1989 (ApJ 345, 245). */
    ODONNELL94;

    private static final double R_V = 3.1;
    private static final double MICRON = 1e4;

    /** No band that is fitted has more than a leak beyond this. */
    private static final double ULTRAVIOLET_EDGE = 2700;

    /** The polynomial runs away beyond this. */
    private static final double POLYNOMIAL_EDGE = 15_000;

    /** A natural spline in inverse microns through the paper's anchors. */
    private static final PolynomialSplineFunction FITZPATRICK = new SplineInterpolator()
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

    private static final PolynomialFunction OPTICAL_A =
            new PolynomialFunction(new double[] {1, 0.104, -0.609, 0.701, 1.137, -1.718, -0.827, 1.647, -0.505});
    private static final PolynomialFunction OPTICAL_B =
            new PolynomialFunction(new double[] {0, 1.952, 2.908, -3.989, -7.985, 11.102, 5.491, -10.805, 3.347});

    /** In thousands of angstroms. */
    private static final PolynomialFunction OVER_ODONNELL = new PolynomialFunction(new double[] {
        8.55929205e-2,
        1.91547833,
        -1.65101945,
        7.50611119e-1,
        -2.00041118e-1,
        3.30155576e-2,
        -3.46344458e-3,
        2.3074142e-4,
        -9.43018242e-6,
        2.14917977e-7,
        -2.0827681e-9
    });

    /** In magnitudes for E(B-V) = 1. */
    public double extinction(double wavelength) {
        double within = Math.max(wavelength, ULTRAVIOLET_EDGE);
        return switch (this) {
            case FITZPATRICK99 -> FITZPATRICK.value(MICRON / within);
            case SNANA_POLYNOMIAL ->
                odonnell(MICRON / within) * OVER_ODONNELL.value(Math.min(within, POLYNOMIAL_EDGE) / 1000);
            case ODONNELL94 -> odonnell(MICRON / within);
        };
    }

    private static double odonnell(double inverseMicrons) {
        double x = inverseMicrons;
        if (x < 1.1) {
            return (0.574 * R_V - 0.527) * Math.pow(x, 1.61);
        }
        if (x < 3.3) {
            return R_V * OPTICAL_A.value(x - 1.82) + OPTICAL_B.value(x - 1.82);
        }
        double a = 1.752 - 0.316 * x - 0.104 / ((x - 4.67) * (x - 4.67) + 0.341);
        double b = -3.090 + 1.825 * x + 1.206 / ((x - 4.62) * (x - 4.62) + 0.263);
        return R_V * a + b;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
