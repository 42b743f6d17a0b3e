package io.beamsstream.simulation;

/** The type Ia of one subsurvey, redshift and class of host, before any is selected (Mandel et al. 2017). */
final class IaPopulation {
    /** Weak lensing scatters magnitudes by this times z, as the likelihood assumes. */
    private static final double LENSING = 0.055;

    final double meanDust;
    final double dustLaw;

    private final double alpha;
    private final double beta;
    private final double magnitude;
    private final double greySd;
    private final double x1Mean;
    private final double x1Sd;
    private final double cMean;
    private final double cSd;

    /** @param modulusVariance what the doubt in the redshift adds to the grey scatter */
    IaPopulation(Truth truth, Subsurvey subsurvey, double z, Host host, double modulus, double modulusVariance) {
        meanDust = truth.get("tau") * Math.exp(truth.get("tau_step") * host.step());
        dustLaw = truth.get("beta_dust") * Math.exp(truth.get("beta_dust_step") * host.step());
        alpha = truth.get("alpha");
        beta = truth.get("beta");
        magnitude = modulus + SaltParameters.ABSOLUTE_MAGNITUDE - truth.get("gamma") * host.step();
        greySd = Math.sqrt(Math.pow(truth.get("sigma_ia"), 2) + modulusVariance + Math.pow(LENSING * z, 2));
        x1Mean = truth.get("x1_mean", subsurvey) + truth.get("x1_slope") * z;
        x1Sd = truth.get("x1_sd");
        cMean = truth.get("c_mean") + truth.get("c_offset", subsurvey);
        cSd = truth.get("c_sd");
    }

    /** The member that lies so many standard deviations from each mean, before its dust. */
    SaltParameters member(double stretch, double colour, double grey) {
        double x1 = x1Mean + x1Sd * stretch;
        double c = cMean + cSd * colour;
        return new SaltParameters(magnitude - alpha * x1 + beta * c + greySd * grey, x1, c);
    }

    /** What a colour excess does under a dust law R. */
    static SaltParameters dust(double excess, double law) {
        return new SaltParameters(law * excess, 0, excess);
    }
}
