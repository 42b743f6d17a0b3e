package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import java.util.List;

/**
 * All that a fit needs to know of an object.
 *
 * @param mwebv the Milky Way's E(B-V) towards it
 * @param epochs in any order
 * @param survey whose calibration its bands have; empty if it is not known
 * @param peakGuess somebody else's, as an MJD; NaN if there is none
 */
public record LightCurve(
        double zHel,
        double mwebv,
        List<Epoch> epochs,
        @Internal String survey,
        @Internal double peakGuess) {
    @Internal
    public LightCurve {}

    public LightCurve(double zHel, double mwebv, List<Epoch> epochs) {
        this(zHel, mwebv, epochs, "", Double.NaN);
    }

    LightCurve at(double otherZHel) {
        return new LightCurve(otherZHel, mwebv, epochs, survey, peakGuess);
    }
}
