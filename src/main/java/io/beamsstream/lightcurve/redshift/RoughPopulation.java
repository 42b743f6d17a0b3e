package io.beamsstream.lightcurve.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;

/**
 * A Gaussian that is roughly what a kind of supernova looks like. It only says where the integral over redshift has
 * its weight, and is divided out again, so the likelihood's own populations and cosmology decide the result.
 */
@Internal
public enum RoughPopulation {
    IA(0, 0.14, 1, 0.1),
    CONTAMINANT(0.7, 1, 1.5, 0.15),

    /** A Ia's stretch and colour at any brightness, which assumes no cosmology. */
    ANY_DISTANCE(0, 100, 1, 0.1);

    private static final double ALPHA = 0.15;
    private static final double BETA = 3;
    private static final double PECULIAR_VELOCITY = 300;
    private static final DistanceCurve DISTANCES = Cosmology.FIDUCIAL.distances();

    private final double offset;
    private final double scatter;
    private final double x1Sd;
    private final double cSd;

    RoughPopulation(double offset, double scatter, double x1Sd, double cSd) {
        this.offset = offset;
        this.scatter = scatter;
        this.x1Sd = x1Sd;
        this.cSd = cSd;
    }

    /** Of the fit's mB, x1 and c, up to a constant. */
    public double logDensity(FitAtRedshift fit, double z) {
        double[] v = fit.values();
        double s11 = v[6] + x1Sd * x1Sd;
        double s22 = v[8] + cSd * cSd;
        double s01 = v[4] - ALPHA * x1Sd * x1Sd;
        double s02 = v[5] + BETA * cSd * cSd;
        double s00 = v[3]
                + scatter * scatter
                + Math.pow(ALPHA * x1Sd, 2)
                + Math.pow(BETA * cSd, 2)
                + Cosmology.redshiftVariance(z, 0, PECULIAR_VELOCITY);
        double residual = v[0] - SaltFit.ABSOLUTE_MAGNITUDE - DISTANCES.modulus(z, z) - offset;
        // Stretch, then colour given stretch, then magnitude given both.
        double colour = v[2] - v[7] / s11 * v[1];
        double colourVariance = s22 - v[7] * v[7] / s11;
        double withColour = s02 - s01 * v[7] / s11;
        double magnitude = residual - s01 / s11 * v[1] - withColour / colourVariance * colour;
        double magnitudeVariance = s00 - s01 * s01 / s11 - withColour * withColour / colourVariance;
        return -(v[1] * v[1] / s11
                        + colour * colour / colourVariance
                        + magnitude * magnitude / magnitudeVariance
                        + Math.log(s11 * colourVariance * magnitudeVariance))
                / 2;
    }
}
