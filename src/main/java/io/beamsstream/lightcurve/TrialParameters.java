package io.beamsstream.lightcurve;

/** A value for each fitted parameter. The amplitude goes by its log, which keeps it positive. */
record TrialParameters(double peakMjd, double logAmplitude, double x1, double c) {
    static final int PARAMETERS = 4;

    TrialParameters plus(double share, double[] step) {
        return new TrialParameters(
                peakMjd + share * step[0], logAmplitude + share * step[1], x1 + share * step[2], c + share * step[3]);
    }

    double phase(Point point, double zHel) {
        return (point.mjd() - peakMjd) / (1 + zHel);
    }

    double flux(Point point, double zHel) {
        return Math.exp(logAmplitude)
                * point.band().flux(phase(point, zHel), x1, c).value();
    }
}
