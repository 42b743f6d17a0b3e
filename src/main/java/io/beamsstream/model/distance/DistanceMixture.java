package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.GradientSum;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.model.vector.KernelChoice;
import java.util.List;

/** One value of every parameter, and the BEAMS mixture (Kunz, Bassett and Hlozek 2007) that follows for one object. */
@Internal
public final class DistanceMixture implements ModelAtPoint<Supernova> {
    /** Short of overflow, so that a share of zero gives zero and not NaN. */
    private static final double MAX_EXPONENT = 600;

    private static final ThreadLocal<Kernel> KERNELS =
            ThreadLocal.withInitial(() -> KernelChoice.BEST.isVector() ? new VectorKernel() : new PlainKernel());

    final double[] distanceSeries;

    /** The offset's coefficients, where there is one population and it is a polynomial. Otherwise empty. */
    final double[] polynomialOffset;

    final double iaVariance;
    final double oddsScale;
    final double logOddsScale;
    final ContaminantPopulation[] contaminants;

    private final DistanceCurve distances;

    private final DistanceLikelihood likelihood;
    private final ParameterValues values;

    DistanceMixture(DistanceLikelihood likelihood, ParameterValues values) {
        this.likelihood = likelihood;
        this.values = values;
        distances = likelihood.cosmology.distances(values);
        distanceSeries = distances.powerSeries();
        iaVariance = IaParameters.variance(values);
        oddsScale = likelihood.contaminants.oddsScale(values);
        logOddsScale = Math.log(oddsScale);
        contaminants = likelihood.contaminants.at(values);
        ContaminantPopulation only = contaminants.length == 1 && contaminants[0].d() == 0 ? contaminants[0] : null;
        polynomialOffset = only == null
                ? new double[0]
                : new double[] {
                    only.a0() + (only.linked() ? 0 : ContaminantPopulation.UNLINKED_BASELINE),
                    only.a1(),
                    only.a2(),
                    only.a3()
                };
    }

    @Override
    public double logLikelihood(Block block) {
        return KERNELS.get().logLikelihood(this, block);
    }

    @Override
    public GradientSum gradient() {
        return new DistanceScores(likelihood, values, this);
    }

    public double logLikelihood(Supernova supernova) {
        double residual = residual(supernova);
        return logSum(logAsIa(supernova, residual), logAsContaminant(supernova, residual));
    }

    @Override
    public ObjectFit fit(Supernova supernova) {
        double residual = residual(supernova);
        double densityRatio = densityRatio(supernova, residual);
        double p = rescaledP(supernova);
        double variance = varianceAsIa(supernova);
        double logRatio = Math.log(densityRatio);
        // The short form has a third of the logarithms, and holds while the ratio is neither capped nor lost.
        double logLikelihood = contaminants.length == 0 || Math.abs(logRatio) < MAX_EXPONENT / 2
                ? Math.log((p + (1 - p) * densityRatio) / Math.sqrt(2 * Math.PI * variance))
                        - residual * residual / variance / 2
                : logLikelihood(supernova);
        return new ObjectFit(
                logLikelihood, iaProbabilityGiven(densityRatio, supernova), p, -logRatio, residual, variance);
    }

    @Override
    public DistanceCurve distances() {
        return distances;
    }

    @Override
    public List<ContaminantPopulation> contaminants() {
        return List.of(contaminants);
    }

    /** The probability that the object is a Ia, if it is this much fainter than the Ia relation. */
    public double iaProbability(Supernova supernova, double residual) {
        return iaProbabilityGiven(densityRatio(supernova, residual), supernova);
    }

    private double iaProbabilityGiven(double densityRatio, Supernova supernova) {
        double p = supernova.pIa();
        return contaminants.length == 0 || p == 0 || p == 1
                ? rescaledP(supernova)
                : oddsScale * p / (oddsScale * p + (1 - p) * densityRatio);
    }

    /** As a contaminant, over that as a Ia. */
    private double densityRatio(Supernova supernova, double residual) {
        double asIa = varianceAsIa(supernova);
        double densityRatio = 0;
        for (ContaminantPopulation population : contaminants) {
            double variance = varianceAs(population, supernova);
            double deviation = population.deviation(supernova.z(), supernova.excess(), residual);
            double exponent = (residual * residual / asIa - deviation * deviation / variance) / 2;
            densityRatio +=
                    population.share() * Math.sqrt(asIa / variance) * Math.exp(Math.min(exponent, MAX_EXPONENT));
        }
        return densityRatio;
    }

    private double residual(Supernova supernova) {
        return supernova.excess() - distances.at(supernova.abscissa());
    }

    private double varianceAsIa(Supernova supernova) {
        return supernova.variance() + iaVariance;
    }

    private static double varianceAs(ContaminantPopulation population, Supernova supernova) {
        return supernova.variance() + population.sigma() * population.sigma();
    }

    private double rescaledP(Supernova supernova) {
        double p = supernova.pIa();
        return contaminants.length == 0 ? 1 : oddsScale * p / (1 - p + oddsScale * p);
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
            double logDensity = logGaussian(
                    population.deviation(supernova.z(), supernova.excess(), residual),
                    varianceAs(population, supernova));
            sum = logSum(sum, Math.log(probability * population.share()) + logDensity);
        }
        return sum;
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
