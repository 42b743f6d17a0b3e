package io.beamsstream.lightcurve;

/**
 * An epoch that is ready to fit, with its flux relative to its band's magnitude zero.
 *
 * @param name of its band, as the photometry has it
 */
record Point(double mjd, String name, BandModel band, double flux, double error) {
    Point through(BandModel other) {
        return new Point(mjd, name, other, flux, error);
    }

    double signalToNoise() {
        return flux / error;
    }
}
