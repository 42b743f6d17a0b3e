package io.beamsstream.lightcurve.files;

import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.cosmology.Cosmology;
import java.util.stream.DoubleStream;

/**
 * What one source says of an object's redshift. A number that it does not give is NaN.
 *
 * @param z in the CMB frame
 * @param beforeVelocity whether it is SNANA's REDSHIFT_FINAL, which the peculiar velocity has yet to correct
 * @param velocity and its error, in km/s
 */
record StatedRedshift(double z, boolean beforeVelocity, double zErr, double zHel, double velocity, double velocityErr) {
    static final StatedRedshift NONE =
            new StatedRedshift(Double.NaN, false, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    /** What printing leaves of one redshift. */
    private static final double ROUNDING = 1e-4;

    /** Whether this gives another redshift than the older source does, and not the same one or none. */
    boolean replaces(StatedRedshift older) {
        double own = or(z, zHel);
        return !Double.isNaN(own)
                && DoubleStream.of(older.z, older.zHel, older.corrected())
                        .noneMatch(each -> Math.abs(each - own) < ROUNDING)
                && !Double.isNaN(or(older.z, older.zHel));
    }

    /**
     * Completed by an older source. A new redshift in one frame moves the old one in the other, as in SNANA.
     *
     * @param keepsError whether the older error still holds
     */
    StatedRedshift over(StatedRedshift older, boolean keepsError) {
        double cmb = z;
        double heliocentric = zHel;
        if (Double.isNaN(z)) {
            cmb = Double.isNaN(zHel) ? older.z : moved(older.z, older.zHel, zHel);
            heliocentric = or(zHel, older.zHel);
        } else if (Double.isNaN(zHel)) {
            // A redshift for the Hubble diagram may differ from the old one by a correction for flows alone.
            boolean flowsOnly = !beforeVelocity && CmbFrame.differByMotion(z, older.zHel);
            heliocentric = flowsOnly ? older.zHel : moved(older.zHel, older.z, z);
        }
        return new StatedRedshift(
                cmb,
                Double.isNaN(z) ? older.beforeVelocity : beforeVelocity,
                keepsError ? or(zErr, older.zErr) : zErr,
                heliocentric,
                or(velocity, older.velocity),
                or(velocityErr, older.velocityErr));
    }

    StatedRedshift with(double otherZ, double otherErr, double otherZHel) {
        return new StatedRedshift(otherZ, beforeVelocity, otherErr, otherZHel, velocity, velocityErr);
    }

    StatedRedshift withVelocityReversed() {
        return new StatedRedshift(z, beforeVelocity, zErr, zHel, -velocity, velocityErr);
    }

    /** The velocity that corrects it, or zero. */
    double appliedVelocity() {
        return beforeVelocity && z > 0 ? or(velocity, 0) : 0;
    }

    /** As SNANA makes zHD. */
    double corrected() {
        return appliedVelocity() == 0 ? z : (1 + z) / (1 + velocity / Cosmology.SPEED_OF_LIGHT) - 1;
    }

    /** As SNANA makes zHDERR. */
    double correctedError() {
        return beforeVelocity && velocityErr > 0
                ? Math.hypot(or(zErr, 0), (1 + corrected()) * velocityErr / Cosmology.SPEED_OF_LIGHT)
                : zErr;
    }

    /** A redshift in one frame, once that in the other has gone from one value to another. NaN if it cannot be told. */
    private static double moved(double value, double from, double to) {
        if (Double.isNaN(from)) {
            return CmbFrame.differByMotion(to, value) ? value : Double.NaN;
        }
        return from == to ? value : (1 + value) * (1 + to) / (1 + from) - 1;
    }

    private static double or(double value, double ifAbsent) {
        return Double.isNaN(value) ? ifAbsent : value;
    }
}
