package io.beamsstream.lightcurve;

/** An epoch that is ready to fit, with its flux relative to AB magnitude zero. */
record Point(double mjd, BandModel band, double flux, double error) {
    Point through(BandModel other) {
        return new Point(mjd, other, flux, error);
    }

    double signalToNoise() {
        return flux / error;
    }
}
