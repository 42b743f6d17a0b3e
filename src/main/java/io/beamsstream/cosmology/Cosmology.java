package io.beamsstream.cosmology;

import io.beamsstream.Internal;

/**
 * A Friedmann universe of matter, curvature and dark energy with w(a) = w0 + wa (1 - a). Radiation is left out.
 *
 * @param h0 the Hubble constant in km/s/Mpc
 */
public record Cosmology(double omegaM, double omegaLambda, double w0, double wa, double h0) {
    /** In km/s. */
    public static final double SPEED_OF_LIGHT = 299_792.458;

    /** Distances are defined, and an expansion history must be physical, up to this redshift. */
    public static final double MAX_REDSHIFT = 3;

    /** Near enough to the real universe for anything that needs only a rough distance. */
    @Internal
    public static final Cosmology FIDUCIAL = new Cosmology(0.3, 0.7, -1, 0, 70);

    /** Enough terms of sinh(x)/x for full precision up to the antipode, where x = iπ. */
    private static final int CURVATURE_TERMS = 14;

    /** Curvature below this is the rounding left by 1 - Ωm - (1 - Ωm). */
    private static final double FLAT = 1e-15;

    /** The distance modulus of Hubble's law, 5 log10[cz (1 + zHel) / (100 km/s)] + 25, which no parameter changes. */
    public static double hubbleLawModulus(double z, double zHel) {
        return 5 * Math.log10(SPEED_OF_LIGHT / 100 * z * (1 + zHel)) + 25;
    }

    /** That of an empty universe with H0 = 70, which is within 0.25 mag of the usual ΛCDM up to z = 2. */
    @io.beamsstream.Internal
    public static double roughModulus(double z) {
        return 5 * Math.log10(SPEED_OF_LIGHT / 70 * z * (1 + z / 2)) + 25;
    }

    /** The variance in mag² that an error in redshift and a peculiar velocity in km/s add to a distance modulus. */
    public static double redshiftVariance(double z, double zErr, double peculiarVelocity) {
        double slope = 5 / Math.log(10) * (1 + z) / (z * (1 + z / 2));
        double velocity = peculiarVelocity / SPEED_OF_LIGHT;
        return slope * slope * (zErr * zErr + velocity * velocity);
    }

    /** False if the universe bounces, or light from {@link #MAX_REDSHIFT} has passed its antipode. */
    public boolean isPhysical() {
        double slowest = leastExpansionSquared();
        if (!(slowest > 0)) {
            return false;
        }
        double closure = Math.sqrt(Math.max(0, -omegaK()));
        boolean surelyShort = closure * MAX_REDSHIFT < Math.PI * Math.sqrt(slowest);
        return surelyShort || closure * DistanceCurve.comovingDepth(this) < Math.PI;
    }

    /** Distance against redshift. The cosmology must be physical. */
    public DistanceCurve distances() {
        return DistanceCurve.of(this);
    }

    /** E² = (H/H0)² where the universe was {@code stretch} = 1 + z times smaller. */
    @Internal
    public double expansionSquared(double stretch, double logStretch) {
        double darkEnergy =
                w0 == -1 && wa == 0 ? 1 : Math.exp(3 * (1 + w0 + wa) * logStretch - 3 * wa * (stretch - 1) / stretch);
        return (omegaM * stretch + omegaK()) * stretch * stretch + omegaLambda * darkEnergy;
    }

    /** D_M from the line-of-sight distance, in Hubble lengths. One series serves sinh and sin, so flat is no special case. */
    @Internal
    public double transverse(double comoving) {
        double curvature = omegaK() * comoving * comoving;
        double term = comoving;
        double sum = term;
        for (int k = 1; k <= CURVATURE_TERMS && Math.abs(term) > 1e-17; k++) {
            term *= curvature / (2 * k * (2 * k + 1));
            sum += term;
        }
        return sum;
    }

    private double omegaK() {
        double omegaK = 1 - omegaM - omegaLambda;
        return Math.abs(omegaK) < FLAT ? 0 : omegaK;
    }

    /** With a cosmological constant E² is a cubic with one turning point; flat models are positive throughout. */
    private double leastExpansionSquared() {
        double farthest = 1 + MAX_REDSHIFT;
        double least = Math.min(1, expansionSquared(farthest, Math.log(farthest)));
        double turningPoint = -2 * omegaK() / (3 * omegaM);
        if (turningPoint > 1 && turningPoint < farthest) {
            least = Math.min(least, expansionSquared(turningPoint, Math.log(turningPoint)));
        }
        return least;
    }
}
