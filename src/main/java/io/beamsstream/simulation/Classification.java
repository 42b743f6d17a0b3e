package io.beamsstream.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;

/** A classifier's stated probability, and the type that is drawn from it. */
record Classification(double pIa, boolean isIa) {
    static final Classification CERTAIN_IA = new Classification(1, true);

    /** A beta distribution with these shapes is sure of most objects, and has a mean of 0.84. */
    private static final double IA_SHAPE = 0.8;

    private static final double OTHER_SHAPE = 0.15;

    /** No probability comes nearer to 0 or 1, so that a table's rounding makes none certain. */
    private static final double MARGIN = 1e-4;

    /** @param oddsScale the A that corrects the stated odds */
    static Classification draw(double oddsScale, UniformRandomProvider random) {
        double p = MARGIN
                + (1 - 2 * MARGIN)
                        * ChengBetaSampler.of(random, IA_SHAPE, OTHER_SHAPE).sample();
        return new Classification(p, random.nextDouble() * (1 - p + oddsScale * p) < oddsScale * p);
    }
}
