package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import java.util.List;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * A light curve's fit.
 *
 * @param firstPhase of the epochs used, in rest-frame days from the peak
 * @param strongBands how many bands have an epoch with a signal-to-noise ratio above that of the quality cuts, usually 5
 * @param rejected how many epochs were left out as strays
 */
public record LightCurveFit(
        SaltFit salt,
        double peakMjd,
        double peakMjdErr,
        double chiSquared,
        int degreesOfFreedom,
        double firstPhase,
        double lastPhase,
        int strongBands,
        int rejected,
        double mwebv,
        @Internal Shifts shifts,
        @Internal List<Stray> strays) {
    /** An epoch that was left out, with its flux relative to magnitude zero. */
    @Internal
    public record Stray(double mjd, String band, double flux) {}

    @Internal
    public LightCurveFit {}

    /** With no shifts. */
    public LightCurveFit(
            SaltFit salt,
            double peakMjd,
            double peakMjdErr,
            double chiSquared,
            int degreesOfFreedom,
            double firstPhase,
            double lastPhase,
            int strongBands,
            int rejected,
            double mwebv) {
        this(
                salt,
                peakMjd,
                peakMjdErr,
                chiSquared,
                degreesOfFreedom,
                firstPhase,
                lastPhase,
                strongBands,
                rejected,
                mwebv,
                Shifts.NONE,
                List.of());
    }

    /** The chance of a χ² at least this large. */
    public double probability() {
        return Gamma.regularizedGammaQ(degreesOfFreedom / 2.0, chiSquared / 2);
    }

    /** The first of the cuts that are usual before cosmology that this fit fails, or null. */
    public @Nullable String failedQualityCut() {
        return QualityCuts.USUAL.failedBy(this);
    }
}
