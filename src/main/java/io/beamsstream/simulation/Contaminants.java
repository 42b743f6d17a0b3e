package io.beamsstream.simulation;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.parameter.ContaminantPopulation;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;

/** Supernovae that are not type Ia, as the SALT parameters that they seem to have. */
final class Contaminants {
    /** The defaults of --alpha and --beta, by which a contaminant's Hubble residual is defined. */
    private static final double ALPHA = 0.15;

    private static final double BETA = 3.1;

    /** A kind of core-collapse supernova: its share of those that might pass for a Ia, and its typical values. */
    private record Kind(double share, double absoluteMagnitude, double magnitudeSd, double x1, double c) {}

    /** Rough figures for the bright end. Types Ib and Ic are quick and red, and type II slow and blue. */
    private static final Kind STRIPPED = new Kind(0.6, -17.6, 0.8, -0.8, 0.15);

    private static final Kind TYPE_II = new Kind(1 - STRIPPED.share, -17.2, 1, 1.5, -0.03);

    /** Within a kind, about as the Ia vary. */
    private static final double X1_SD = 1;

    private static final double C_SD = 0.09;

    private Contaminants() {}

    /** From two luminosity functions, before any selection. What is left of them after it is far from Gaussian. */
    static SaltParameters coreCollapse(
            double modulus, UniformRandomProvider random, NormalizedGaussianSampler gaussian) {
        Kind kind = random.nextDouble() < STRIPPED.share ? STRIPPED : TYPE_II;
        return new SaltParameters(
                modulus + kind.absoluteMagnitude + kind.magnitudeSd * gaussian.sample(),
                kind.x1 + X1_SD * gaussian.sample(),
                kind.c + C_SD * gaussian.sample());
    }

    /**
     * As the population model describes one: as it is seen, after selection. Its residual, stretch and colour are
     * independent, and each is widened by its own share of the errors.
     */
    static SaltParameters asSeen(
            Truth truth,
            DistanceCurve distances,
            double z,
            double modulus,
            double modulusVariance,
            FitErrors errors,
            UniformRandomProvider random,
            NormalizedGaussianSampler gaussian) {
        ContaminantPopulation population = Shares.pick(truth.contaminants(), ContaminantPopulation::share, random);
        double variance = errors.varianceOfModulus(ALPHA, BETA) + modulusVariance + Math.pow(population.sigma(), 2);
        double residual = population.offsetFrom(distances, z) + Math.sqrt(variance) * gaussian.sample();
        double x1 =
                truth.get("x1_mean_non_ia") + Math.hypot(errors.x1(), truth.get("x1_sd_non_ia")) * gaussian.sample();
        double c = truth.get("c_mean_non_ia") + Math.hypot(errors.c(), truth.get("c_sd_non_ia")) * gaussian.sample();
        return new SaltParameters(
                modulus + SaltParameters.ABSOLUTE_MAGNITUDE + residual - ALPHA * x1 + BETA * c, x1, c);
    }
}
