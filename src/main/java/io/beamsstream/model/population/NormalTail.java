package io.beamsstream.model.population;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;

/** The normal distribution function Φ and its density φ, in forms that stay exact where Φ itself underflows. */
final class NormalTail {
    static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

    private static final double ROOT_HALF = Math.sqrt(0.5);

    private NormalTail() {}

    static double logCdf(double x) {
        return x > 0 ? Math.log1p(-Erfc.value(x * ROOT_HALF) / 2) : logScaledCdf(x) - x * x / 2;
    }

    /** The log of Φ(x) exp(x²/2). */
    static double logScaledCdf(double x) {
        return x > 0 ? logCdf(x) + x * x / 2 : Math.log(Erfcx.value(-x * ROOT_HALF) / 2);
    }

    /** φ/Φ, from the {@link #logScaledCdf}. */
    static double densityOverCdf(double logScaledCdf) {
        return Math.exp(-LOG_ROOT_TWO_PI - logScaledCdf);
    }
}
