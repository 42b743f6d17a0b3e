package io.beamsstream.simulation;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;

/** The probabilities that a survey's classifier states. Each type is drawn from its probability. */
interface Classifier {
    /** No probability comes nearer to 0 or 1, so that a table's rounding makes none certain. */
    double MARGIN = 1e-4;

    /** A beta distribution with these shapes is sure of most objects, and has a mean of 0.84. */
    Classifier STANDARD = random -> ChengBetaSampler.of(random, 0.8, 0.15).sample();

    /** A stated probability, and the true type. */
    record Verdict(double pIa, boolean isIa) {
        static final Verdict CERTAIN_IA = new Verdict(1, true);
    }

    /** So many objects have a probability in this range, with this mean. */
    record Bin(double low, double high, double mean, double count) {
        /** A power law that has the bin's mean, and piles up at the nearer edge as a confident classifier does. */
        double draw(UniformRandomProvider random) {
            double place = Math.max(0, Math.min(1, (mean - low) / (high - low)));
            double fromEdge = Math.pow(random.nextDouble(), 1 / Math.min(place, 1 - place) - 1);
            return low + (high - low) * (place < 0.5 ? fromEdge : 1 - fromEdge);
        }
    }

    static Classifier following(List<Bin> histogram) {
        return random -> Shares.pick(histogram, Bin::count, random).draw(random);
    }

    double drawProbability(UniformRandomProvider random);

    /** The odds scale is the A that corrects the stated odds. */
    default Verdict classify(double oddsScale, UniformRandomProvider random) {
        double p = MARGIN + (1 - 2 * MARGIN) * drawProbability(random);
        return new Verdict(p, random.nextDouble() * (1 - p + oddsScale * p) < oddsScale * p);
    }
}
