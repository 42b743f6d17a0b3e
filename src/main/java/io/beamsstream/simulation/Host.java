package io.beamsstream.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A supernova's galaxy.
 *
 * @param logMass in solar masses
 * @param measured whether the survey knows that mass
 */
record Host(double logMass, boolean measured) {
    /** The default of --mass-split, and about the median of real hosts. */
    static final double MASS_SPLIT = 10;

    /** Real hosts range from about 8 to 11.5. */
    private static final double MASS_SD = 0.8;

    /** Enough that a mistake in how they are treated would show. */
    private static final double UNMEASURED_SHARE = 0.1;

    static Host draw(UniformRandomProvider random) {
        double logMass = MASS_SPLIT
                + MASS_SD * ZigguratSampler.NormalizedGaussian.of(random).sample();
        // Rounded as tables print it, so that no host crosses the split on its way to a fit.
        return new Host(Math.round(1000 * logMass) / 1000.0, random.nextDouble() >= UNMEASURED_SHARE);
    }

    /** NaN if it is unknown. */
    double statedLogMass() {
        return measured ? logMass : Double.NaN;
    }

    /** The model's h. */
    double step() {
        return !measured ? 0 : logMass >= MASS_SPLIT ? 0.5 : -0.5;
    }
}
