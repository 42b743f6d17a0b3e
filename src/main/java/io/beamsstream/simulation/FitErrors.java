package io.beamsstream.simulation;

import io.beamsstream.catalog.SaltFit;

/** The standard errors of a SALT fit, which are correlated as those of real fits are. */
record FitErrors(double mB, double x1, double c) {
    static final FitErrors NONE = new FitErrors(0, 0, 0);

    /** Typical correlations. A redder fit is fainter in B, and stretch has little to do with either. */
    private static final double MB_X1 = 0.2;

    private static final double MB_C = 0.7;
    private static final double X1_C = -0.05;

    /** The rest of the Cholesky factor of those correlations. */
    private static final double X1_ALONE = Math.sqrt(1 - MB_X1 * MB_X1);

    private static final double C_BY_X1 = (X1_C - MB_X1 * MB_C) / X1_ALONE;
    private static final double C_ALONE = Math.sqrt(1 - MB_C * MB_C - C_BY_X1 * C_BY_X1);

    /** What SALT3's own variance leaves of a bright light curve. */
    private static final FitErrors FLOOR = new FitErrors(0.025, 0.1, 0.022);

    /** What the sky adds for the faintest that pass the usual cuts. */
    private static final FitErrors SKY = new FitErrors(0.06, 0.6, 0.05);

    /** @param faintness the sky's noise over the flux, as a share of what it is for the faintest */
    static FitErrors typical(double faintness) {
        return new FitErrors(
                Math.hypot(FLOOR.mB, faintness * SKY.mB),
                Math.hypot(FLOOR.x1, faintness * SKY.x1),
                Math.hypot(FLOOR.c, faintness * SKY.c));
    }

    FitErrors times(double factor) {
        return new FitErrors(factor * mB, factor * x1, factor * c);
    }

    /** From three standard normal deviates, of which only the first moves mB. */
    SaltParameters noise(double first, double second, double third) {
        return new SaltParameters(
                mB * first,
                x1 * (MB_X1 * first + X1_ALONE * second),
                c * (MB_C * first + C_BY_X1 * second + C_ALONE * third));
    }

    double varianceOfModulus(double alpha, double beta) {
        double stretch = alpha * x1;
        double colour = -beta * c;
        return mB * mB
                + stretch * stretch
                + colour * colour
                + 2 * (MB_X1 * mB * stretch + MB_C * mB * colour + X1_C * stretch * colour);
    }

    /** Converted with the observed x0, so that a reader who converts back finds exactly these errors. */
    SaltFit around(SaltParameters observed) {
        double x0 = observed.x0();
        double x0Err = 0.4 * Math.log(10) * x0 * mB;
        return new SaltFit(
                x0, x0Err, observed.x1(), x1, observed.c(), c, X1_C * x1 * c, -MB_X1 * x0Err * x1, -MB_C * x0Err * c);
    }
}
