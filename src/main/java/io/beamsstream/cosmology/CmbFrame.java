package io.beamsstream.cosmology;

/** Takes the Sun's motion through the microwave background out of a redshift. Angles are in degrees, J2000. */
public final class CmbFrame {
    /** The dipole of Planck 2018 (A&A 641, A1): 369.82 km/s towards this point. */
    private static final double SPEED = 369.82 / Cosmology.SPEED_OF_LIGHT;

    private static final double APEX_RA = Math.toRadians(167.942);
    private static final double APEX_DEC = Math.toRadians(-6.944);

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
}
