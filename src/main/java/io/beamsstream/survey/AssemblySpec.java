package io.beamsstream.survey;

import io.beamsstream.Internal;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.sky.SkySpec;
import java.time.Duration;

/**
 * How observations become detections.
 *
 * @param maxPhotoZError a photometric redshift is used only if its error is below this
 * @param defaultMwebv for objects whose dust is not known; NaN to make them wait
 * @param refitDelay how long after a change an object is assessed, so that one fit serves a burst of alerts
 * @param expiry how long after its last observation an object with no detection is forgotten
 * @param fitRedshift whether the light curve of an object with a photometric redshift is fitted over redshift
 */
public record AssemblySpec(
        Salt3Fitter fitter,
        double maxPhotoZError,
        double defaultMwebv,
        Duration refitDelay,
        Duration expiry,
        @Internal boolean fitRedshift,
        @Internal SkySpec sky,
        @Internal Classifiers classifiers) {
    /** The usual limit for a photometric redshift that is taken as it is stated. */
    @Internal
    public static final double MAX_UNFITTED_PHOTO_Z_ERROR = 0.02;

    /** Every redshift is taken as it is stated. */
    public AssemblySpec(
            Salt3Fitter fitter, double maxPhotoZError, double defaultMwebv, Duration refitDelay, Duration expiry) {
        this(fitter, maxPhotoZError, defaultMwebv, refitDelay, expiry, false, SkySpec.USUAL, Classifiers.ANY);
    }

    @Internal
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
