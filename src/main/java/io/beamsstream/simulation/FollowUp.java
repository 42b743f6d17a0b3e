package io.beamsstream.simulation;

import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.Salt3Fluxes;
import io.beamsstream.lightcurve.files.Visit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which transients a subsurvey detects, which of those it follows up, and which get a host's redshift. */
final class FollowUp {
    /** A transient is detected when it has an epoch above this signal-to-noise ratio in so many bands. */
    private static final double THRESHOLD = 5;

    private static final int BANDS = 2;

    /** A galaxy's absolute magnitude at the mass split, and its change with log mass. Heavy galaxies are redder. */
    private static final double HOST_MAGNITUDE = -20.3;

    private static final double HOST_MAGNITUDE_SLOPE = -2;

    /** In mag. Whether a host gives a redshift depends on its emission lines as well as on its brightness. */
    private static final double HOST_WIDTH = 0.8;

    /** Enough halvings to find a redshift to 1e-6. */
    private static final int HALVINGS = 20;

    /** Of a typical Ia, by which the likelihood places the redshift at which a limit that moves has its stated value. */
    private static final double PIVOT_MAGNITUDE = -19.3;

    private final double hostLimit;
    private final @Nullable String band;
    private final double limit;
    private final double width;
    private final double limitSlope;
    private final double limitColour;
    private final double pivot;

    FollowUp(Subsurvey subsurvey, LightCurveSpec spec, DistanceCurve distances, Salt3Fluxes fluxes) {
        hostLimit = subsurvey.hostLimit();
        String letter = spec.departures().selectionBand();
        band = letter == null || subsurvey.isComplete() ? null : bandOf(letter, subsurvey);
        limit = spec.truth().limit(subsurvey) + (band == null ? 0 : bandLessB(band, subsurvey, distances, fluxes));
        width = spec.truth().width(subsurvey);
        limitSlope = subsurvey.isComplete() ? 0 : spec.truth().get("limit_slope", subsurvey);
        limitColour = subsurvey.isComplete() ? 0 : spec.truth().get("limit_colour", subsurvey);
        pivot = pivotOf(subsurvey.depth());
    }

    static boolean isDetected(List<Epoch> epochs) {
        return epochs.stream()
                        .filter(epoch -> epoch.flux() > THRESHOLD * epoch.fluxErr())
                        .map(Epoch::band)
                        .distinct()
                        .count()
                >= BANDS;
    }

    /** With probability Φ((limit - magnitude) / width), given a standard normal deviate. */
    boolean follows(Salt3Fluxes.Source source, List<Epoch> epochs, double z, double c, double deviate) {
        return Double.isInfinite(limit)
                || magnitude(source, epochs) + limitColour * c + width * deviate < limit + limitSlope * (z - pivot);
    }

    boolean findsRedshift(Host host, double modulus, double deviate) {
        double magnitude = modulus + HOST_MAGNITUDE + HOST_MAGNITUDE_SLOPE * (host.logMass() - Host.MASS_SPLIT);
        return magnitude + HOST_WIDTH * deviate < hostLimit;
    }

    /** As observed, and infinite if the epochs give none. */
    private double magnitude(Salt3Fluxes.Source source, List<Epoch> epochs) {
        if (band != null) {
            double brightest = epochs.stream()
                    .filter(epoch -> epoch.band().equals(band))
                    .mapToDouble(Epoch::flux)
                    .reduce(0, Math::max);
            return Visit.ZERO_POINT - 2.5 * Math.log10(brightest);
        }
        try {
            return SaltParameters.magnitudeOf(source.fittedX0(epochs));
        } catch (FitFailure failure) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private static String bandOf(String letter, Subsurvey subsurvey) {
        return subsurvey.cadence().bands().stream()
                .filter(band -> band.equals(letter) || band.endsWith("_" + letter))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the subsurvey " + UserText.quote(subsurvey.name())
                        + " has no band " + letter + " for --selection-band"));
    }

    /** The first hundredth at which a typical Ia is fainter than the depth. */
    private static double pivotOf(double depth) {
        DistanceCurve distances = Cosmology.FIDUCIAL.distances();
        return IntStream.rangeClosed(1, 300)
                .mapToDouble(hundredths -> hundredths / 100.0)
                .filter(z -> distances.modulus(z, z) + PIVOT_MAGNITUDE > depth)
                .findFirst()
                .orElse(Cosmology.MAX_REDSHIFT);
    }

    /** For an average Ia at the subsurvey's depth. Moving the limit by this keeps the depth whichever band selects. */
    private static double bandLessB(String band, Subsurvey subsurvey, DistanceCurve distances, Salt3Fluxes fluxes) {
        double near = subsurvey.nearest();
        double far = subsurvey.farthest();
        for (int halving = 0; halving < HALVINGS; halving++) {
            double z = (near + far) / 2;
            if (distances.modulus(z, z) + SaltParameters.ABSOLUTE_MAGNITUDE < subsurvey.depth()) {
                near = z;
            } else {
                far = z;
            }
        }
        return -2.5 * Math.log10(fluxes.source(near, 0, 0, 1, 0, 0).flux(band, 0)) - SaltParameters.magnitudeOf(1);
    }
}
