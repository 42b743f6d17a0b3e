package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;

import io.beamsstream.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a survey of fluxes differs from what the population likelihood and the fitter assume.
 *
 * @param stretchSkew the skewness of x1, whose mean and standard deviation stay as they are
 * @param dustLawScatter the standard deviation of R, whose mean stays as it is
 * @param selectionBand follow-up goes by the brightest epoch in this band; if null, by the fitted mB
 * @param modelScatter SALT3's variance and colour dispersion, in amplitude, over what the fitter assumes
 * @param coreCollapse whether contaminants come from luminosity functions, and are selected as the Ia are
 */
@Internal
public record Departures(
        double stretchSkew,
        double dustLawScatter,
        @Nullable String selectionBand,
        double modelScatter,
        boolean coreCollapse) {
    public static final Departures NONE = new Departures(0, 0, null, 1, false);

    /** Both limited subsurveys observe these, and see their farthest supernovae in them. */
    private static final List<String> SELECTION_BANDS = List.of("r", "i", "z");

    public Departures {
        require(Math.abs(stretchSkew) <= 3, "stretch-skew must be within ±3");
        require(dustLawScatter >= 0 && dustLawScatter <= 3, "dust-law-scatter must be from 0 to 3");
        require(selectionBand == null || SELECTION_BANDS.contains(selectionBand), "selection-band must be r, i or z");
        require(modelScatter >= 0 && modelScatter <= 5, "model-scatter must be from 0 to 5");
    }

    /** Turns a standard normal deviate into one with the skewness of stretch. A log-normal's skewness is v³ + 3v. */
    double stretch(double deviate) {
        double half = stretchSkew / 2;
        double root = Math.cbrt(half + Math.hypot(half, 1));
        return logNormal(deviate, root - 1 / root);
    }

    /** Log-normal, so that no dust brightens. */
    double dustLaw(double mean, double deviate) {
        return mean + dustLawScatter * logNormal(deviate, dustLawScatter / mean);
    }

    /**
     * A log-normal variable of this coefficient of variation, mirrored if that is negative, and brought to mean 0 and
     * variance 1. It rises with the deviate, so one seed gives nearly the same objects with a departure as without.
     */
    private static double logNormal(double deviate, double variation) {
        double logSd = Math.copySign(Math.sqrt(Math.log1p(variation * variation)), variation);
        return logSd == 0 ? deviate : Math.expm1(logSd * deviate - logSd * logSd / 2) / variation;
    }
}
