package io.beamsstream.model;

import io.beamsstream.model.distance.DistanceMixture;

/**
 * One value of every parameter of a {@link BeamsModel}, and what follows from it for one object.
 *
 * @deprecated {@code Report.membership} says what a posterior makes of an object
 */
@Deprecated
public final class Hypothesis {
    private final DistanceMixture mixture;

    Hypothesis(DistanceMixture mixture) {
        this.mixture = mixture;
    }

    /** How much fainter than the Ia relation the object is, in mag. */
    public double residual(Supernova supernova) {
        return mixture.fit(supernova).residual();
    }

    /** The variance of the residual if the object is a Ia. */
    public double varianceAsIa(Supernova supernova) {
        return mixture.fit(supernova).variance();
    }

    public int populations() {
        return mixture.contaminants().size();
    }

    public double share(int population) {
        return mixture.contaminants().get(population).share();
    }

    public double scatter(int population) {
        return mixture.contaminants().get(population).sigma();
    }

    /** Υ(z): how much fainter than the Ia relation a population is. */
    public double offset(int population, double z) {
        return mixture.contaminants().get(population).offsetFrom(mixture.distances(), z);
    }

    /** P′: the classifier's probability with its odds rescaled. */
    public double priorIaProbability(Supernova supernova) {
        return mixture.fit(supernova).rescaledP();
    }

    /** The probability that the object is a Ia, given its {@link #residual} too. */
    public double iaProbability(Supernova supernova, double residual) {
        return mixture.iaProbability(supernova, residual);
    }

    public double logLikelihood(Supernova supernova) {
        return mixture.logLikelihood(supernova);
    }
}
