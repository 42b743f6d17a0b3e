package io.beamsstream.survey;

import io.beamsstream.lightcurve.Salt3Fitter;
import java.time.Duration;

/**
 * How observations become detections.
 *
 * @param maxPhotoZError a photometric redshift is used only if its error is below this
 * @param defaultMwebv for objects whose dust is not known; NaN to make them wait
 * @param refitDelay how long after a change an object is assessed, so that one fit serves a burst of alerts
 * @param expiry how long after its last observation an object with no detection is forgotten
 */
public record AssemblySpec(
        Salt3Fitter fitter, double maxPhotoZError, double defaultMwebv, Duration refitDelay, Duration expiry) {
    public AssemblySpec {
        if (!(maxPhotoZError >= 0)
                || defaultMwebv < 0
                || refitDelay.isNegative()
                || expiry.compareTo(refitDelay) <= 0) {
            throw new IllegalArgumentException(
                    "max-photo-z-error, default-mwebv and refit-delay cannot be negative, and expire-after must be longer than refit-delay");
        }
    }
}
