package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;

/**
 * One image of a place, as the noise that it would give any source there. Fluxes are in nJy, as Rubin's are.
 *
 * @param skyVariance of a source that has no flux
 * @param variancePerFlux what the source's own photons add
 * @param relativeError that of the image's zero point
 */
@Internal
public record Visit(double mjd, String band, double skyVariance, double variancePerFlux, double relativeError) {
    public static final double ZERO_POINT = 31.4;

    /** Of a source with this AB magnitude. */
    public static double fluxOf(double magnitude) {
        return Math.pow(10, 0.4 * (ZERO_POINT - magnitude));
    }

    public double errorAt(double flux) {
        double source = Math.max(0, flux);
        return Math.sqrt(skyVariance + source * (variancePerFlux + source * relativeError * relativeError));
    }
}
