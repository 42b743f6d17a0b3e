package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.distance.ContaminantPopulation;

/** One value of every parameter, and the BEAMS mixture (Kunz, Bassett and Hlozek 2007) that follows for one object. */
public final class Hypothesis {
    /** Unlinked contaminants are offset from Hubble's law with H0 = 70, so that their coefficients are of order one. */
    @Internal
    public static final double UNLINKED_BASELINE = -5 * Math.log10(0.7);

    /** Short of overflow, so that a share of zero gives zero and not NaN. */
    private static final double MAX_EXPONENT = 600;

    @Internal
    public final DistanceCurve distances;

    @Internal
    public final double[] distanceSeries;

    /** The offset's coefficients, where there is one population and it is a polynomial. Otherwise empty. */
    @Internal
    public final double[] polynomialOffset;

    @Internal
    public final double iaVariance;

    @Internal
    public final double oddsScale;

    @Internal
    public final double logOddsScale;

    @Internal
    public final ContaminantPopulation[] contaminants;

    @Internal
    public final boolean linked;

    Hypothesis(
            DistanceCurve distances,
            double sigmaIa,
            double oddsScale,
            ContaminantPopulation[] contaminants,
            boolean linked) {
        this.distances = distances;
        this.distanceSeries = distances.powerSeries();
        this.iaVariance = sigmaIa * sigmaIa;
        this.oddsScale = oddsScale;
        this.logOddsScale = Math.log(oddsScale);
        this.contaminants = contaminants;
        this.linked = linked;
        ContaminantPopulation only = contaminants.length == 1 && contaminants[0].d() == 0 ? contaminants[0] : null;
        polynomialOffset = only == null
                ? new double[0]
                : new double[] {only.a0() + (linked ? 0 : UNLINKED_BASELINE), only.a1(), only.a2(), only.a3()};
    }

    /** How much fainter than the Ia relation the object is, in mag. */
    public double residual(Supernova supernova) {
        return supernova.excess() - distances.at(supernova.abscissa());
    }

    /** The variance of the residual if the object is a Ia. */
    public double varianceAsIa(Supernova supernova) {
        return supernova.variance() + iaVariance;
    }

    public int populations() {
        return contaminants.length;
    }

    public double share(int population) {
        return contaminants[population].share();
    }

    public double scatter(int population) {
        return contaminants[population].sigma();
    }

    /** Υ(z): how much fainter than the Ia relation a population is. */
    public double offset(int population, double z) {
        double offset = contaminants[population].offset(z);
        return linked ? offset : offset + UNLINKED_BASELINE - distances.at(DistanceCurve.abscissa(z));
    }

    /** P′: the classifier's probability with its odds rescaled. */
    public double priorIaProbability(Supernova supernova) {
        double p = supernova.pIa();
        return contaminants.length == 0 ? 1 : oddsScale * p / (1 - p + oddsScale * p);
    }

    /** The probability that the object is a Ia, given its {@link #residual} too. */
    public double iaProbability(Supernova supernova, double residual) {
        double p = supernova.pIa();
        if (contaminants.length == 0 || p == 0 || p == 1) {
            return priorIaProbability(supernova);
        }
        double asIa = varianceAsIa(supernova);
        double densityRatio = 0;
        for (ContaminantPopulation population : contaminants) {
            double variance = population.variance(supernova);
            double deviation = deviation(population, supernova, residual);
            double exponent = (residual * residual / asIa - deviation * deviation / variance) / 2;
            densityRatio +=
                    population.share() * Math.sqrt(asIa / variance) * Math.exp(Math.min(exponent, MAX_EXPONENT));
        }
        return oddsScale * p / (oddsScale * p + (1 - p) * densityRatio);
    }

    public double logLikelihood(Supernova supernova) {
        double residual = residual(supernova);
        return logSum(logAsIa(supernova, residual), logAsContaminant(supernova, residual));
    }

    private double logAsIa(Supernova supernova, double residual) {
        // In logs, because A times a tiny P can underflow.
        double p = supernova.pIa();
        double logProbability =
                contaminants.length == 0 ? 0 : logOddsScale + Math.log(p) - Math.log(1 - p + oddsScale * p);
        return logProbability + logGaussian(residual, varianceAsIa(supernova));
    }

    private double logAsContaminant(Supernova supernova, double residual) {
        // Not 1 - P′, which rounds to zero long before the true value does.
        double p = supernova.pIa();
        double probability = (1 - p) / (1 - p + oddsScale * p);
        double sum = Double.NEGATIVE_INFINITY;
        for (ContaminantPopulation population : contaminants) {
            double logDensity = logGaussian(deviation(population, supernova, residual), population.variance(supernova));
            sum = logSum(sum, Math.log(probability * population.share()) + logDensity);
        }
        return sum;
    }

    private double deviation(ContaminantPopulation population, Supernova supernova, double residual) {
        return (linked ? residual : supernova.excess() - UNLINKED_BASELINE) - population.offset(supernova.z());
    }

    private static double logGaussian(double deviation, double variance) {
        return -(deviation * deviation / variance + Math.log(2 * Math.PI * variance)) / 2;
    }

    private static double logSum(double a, double b) {
        double larger = Math.max(a, b);
        double smaller = Math.min(a, b);
        return smaller == Double.NEGATIVE_INFINITY ? larger : larger + Math.log(1 + Math.exp(smaller - larger));
    }
}
