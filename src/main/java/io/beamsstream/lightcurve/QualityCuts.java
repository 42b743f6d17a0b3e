package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.catalog.SaltFit;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The limits that a fit must be within before it is used for cosmology. */
@Internal
public record QualityCuts(Map<Limit, Double> changed) {
    public static final QualityCuts USUAL = new QualityCuts(Map.of());

    @Internal
    public enum Limit {
        FIRST_PHASE(5),
        LAST_PHASE(5),
        BANDS(2),
        SNR(5),
        X1(3),
        C(0.3),
        X1_ERROR(1),
        PEAK_ERROR(2),
        FIT_PROBABILITY(0.001),
        MWEBV(0.25);

        final double usual;

        Limit(double usual) {
            this.usual = usual;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    double of(Limit limit) {
        return changed.getOrDefault(limit, limit.usual);
    }

    /** The first that the fit fails, or null. */
    public @Nullable String failedBy(LightCurveFit fit) {
        SaltFit salt = fit.salt();
        if (!(fit.firstPhase() < of(Limit.FIRST_PHASE) && fit.lastPhase() > of(Limit.LAST_PHASE))) {
            String after = of(Limit.FIRST_PHASE) == of(Limit.LAST_PHASE) ? "" : " " + days(of(Limit.LAST_PHASE));
            return "needs an epoch before " + days(of(Limit.FIRST_PHASE)) + " and one after" + after;
        }
        if (fit.strongBands() < of(Limit.BANDS)) {
            return "needs " + (of(Limit.BANDS) == 2 ? "two" : text(Limit.BANDS)) + " bands with S/N > "
                    + text(Limit.SNR);
        }
        if (!(Math.abs(salt.x1()) < of(Limit.X1) && Math.abs(salt.c()) < of(Limit.C))) {
            return "needs |x1| < " + text(Limit.X1) + " and |c| < " + text(Limit.C);
        }
        if (!(salt.x1Err() < of(Limit.X1_ERROR) && fit.peakMjdErr() < of(Limit.PEAK_ERROR))) {
            return "needs errors below " + text(Limit.X1_ERROR) + " in x1 and " + text(Limit.PEAK_ERROR)
                    + " d in the peak";
        }
        // A probability can underflow to zero, and a limit of zero must pass that too.
        if (!(fit.probability() >= of(Limit.FIT_PROBABILITY))) {
            return "needs a fit probability above " + text(Limit.FIT_PROBABILITY);
        }
        return fit.mwebv() < of(Limit.MWEBV) ? null : "needs a Milky Way E(B-V) below " + text(Limit.MWEBV);
    }

    static String days(double phase) {
        return (phase > 0 ? "+" : "") + plain(phase) + " d";
    }

    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    private String text(Limit limit) {
        return plain(of(limit));
    }
}
