package io.beamsstream.lightcurve;

/** A light curve that cannot be fitted. The message says why. */
public final class FitFailure extends Exception {
    private static final long serialVersionUID = 1;

    FitFailure(String reason) {
        super(reason, null, false, false);
    }
}
