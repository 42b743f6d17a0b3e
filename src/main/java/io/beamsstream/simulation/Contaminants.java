package io.beamsstream.simulation;

import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;

/** Contaminants as the population model describes them: as they are seen, after selection. */
final class Contaminants {
    /** The defaults of --alpha and --beta, by which a contaminant's Hubble residual is defined. */
    private static final double ALPHA = 0.15;

    private static final double BETA = 3.1;

    private Contaminants() {}

    /** Its residual, stretch and colour are independent, and each is widened by its own share of the errors. */
    static SaltParameters draw(
            Truth truth,
            double z,
            double modulus,
            double modulusVariance,
            FitErrors errors,
            NormalizedGaussianSampler gaussian) {
        double offset = (truth.get("a0") + z * (truth.get("a1") + z * (truth.get("a2") + z * truth.get("a3"))))
                / (1 + truth.get("d") * z);
        double variance =
                errors.varianceOfModulus(ALPHA, BETA) + modulusVariance + Math.pow(truth.get("sigma_non_ia"), 2);
        double residual = offset + Math.sqrt(variance) * gaussian.sample();
        double x1 =
                truth.get("x1_mean_non_ia") + Math.hypot(errors.x1(), truth.get("x1_sd_non_ia")) * gaussian.sample();
        double c = truth.get("c_mean_non_ia") + Math.hypot(errors.c(), truth.get("c_sd_non_ia")) * gaussian.sample();
        return new SaltParameters(
                modulus + SaltParameters.ABSOLUTE_MAGNITUDE + residual - ALPHA * x1 + BETA * c, x1, c);
    }
}
