package io.beamsstream.cosmology;

import io.beamsstream.Internal;

/** Takes the Sun's motion through the microwave background out of a redshift. Angles are in degrees, J2000. */
public final class CmbFrame {
    /** The dipole of Planck 2018 (A&A 641, A1): 369.82 km/s towards this point. */
    private static final double SPEED = 369.82 / Cosmology.SPEED_OF_LIGHT;

    private static final double APEX_RA = Math.toRadians(167.942);
    private static final double APEX_DEC = Math.toRadians(-6.944);

    /** 1,500 km/s, for the Sun's motion and a galaxy's together. The most in Pantheon+ is 900. */
    private static final double USUAL_MOTION = 0.005;

    private CmbFrame() {}

    public static double fromHeliocentric(double zHel, double ra, double dec) {
        return (1 + zHel) / doppler(ra, dec) - 1;
    }

    public static double toHeliocentric(double z, double ra, double dec) {
        return (1 + z) * doppler(ra, dec) - 1;
    }

    private static double doppler(double ra, double dec) {
        double declination = Math.toRadians(dec);
        double towardsApex = Math.sin(declination) * Math.sin(APEX_DEC)
                + Math.cos(declination) * Math.cos(APEX_DEC) * Math.cos(Math.toRadians(ra) - APEX_RA);
        return (1 - SPEED * towardsApex) / Math.sqrt(1 - SPEED * SPEED);
    }

    /** Whether two redshifts of one object, in any frames, are no further apart than motions usually put them. */
    @Internal
    public static boolean differByMotion(double z, double other) {
        return Math.abs(z - other) < USUAL_MOTION * (1 + z);
    }

    /** Whether no motion could explain the two, as when a table has zeros for zHel, or keeps an outdated one. */
    @Internal
    public static boolean contradict(double z, double zHel) {
        return z > 0 && (zHel == 0 || Math.abs(z - zHel) > 2 * USUAL_MOTION * (1 + z));
    }

    /** The heliocentric redshift, or z where that is absent or contradicts it. */
    @Internal
    public static double believed(double z, double zHel) {
        return Double.isNaN(zHel) || contradict(z, zHel) ? z : zHel;
    }
}
