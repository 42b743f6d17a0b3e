package io.beamsstream.model.population;

import static io.beamsstream.model.population.SaltObservables.C;
import static io.beamsstream.model.population.SaltObservables.MB;
import static io.beamsstream.model.population.SaltObservables.X1;

import io.beamsstream.model.Standardisation;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;

/** One object's mixture of a Ia and the contaminants. */
final class ObjectTerms {
    final IaTerms ia;
    final double rescaledP;
    final double logLikelihood;

    private final PopulationMixture model;
    private final SaltObject object;
    private final double modulus;

    /** Each with its prior probability. */
    private final double logAsIa;

    private final double[] logAsContaminant;

    /** Before the denominator of P′, which all components share. */
    private final double logTotal;

    ObjectTerms(PopulationMixture model, SaltObject object) {
        this.model = model;
        this.object = object;
        modulus = model.distances().at(object.abscissa());
        ia = new IaTerms(model, object, modulus);
        double p = object.pIa();
        double denominator = 1 - p + model.oddsScale * p;
        rescaledP = model.oddsScale * p / denominator;
        logAsIa = ia.logLikelihood + model.logOddsScale + Block.logOfProbability(p);
        logAsContaminant = new double[model.contaminants.length];
        double logOfShape = Block.logOfProbability(1 - p) + logOfStretch() + logOfColour();
        double total = logAsIa;
        for (int k = 0; k < logAsContaminant.length; k++) {
            ContaminantPopulation population = model.contaminants[k];
            logAsContaminant[k] = logOfShape
                    + Block.logOfProbability(population.share())
                    + logGaussian(deviation(population), variance(population));
            total = logSum(total, logAsContaminant[k]);
        }
        logTotal = total;
        logLikelihood = total - Math.log(denominator);
    }

    double iaProbability() {
        return Math.exp(logAsIa - logTotal);
    }

    /** ln(L_Ia / L_other), which is known even where the classification leaves no doubt. */
    double logIaRatio() {
        double asOther = Block.logOfProbability(0);
        for (ContaminantPopulation population : model.contaminants) {
            asOther = logSum(
                    asOther,
                    Block.logOfProbability(population.share())
                            + logGaussian(deviation(population), variance(population)));
        }
        return ia.logLikelihood - asOther - logOfStretch() - logOfColour();
    }

    /** Adds a multiple of its derivatives. Those by its observables go to a row. */
    void addTo(Scores scores, int row, double share) {
        double[] byObservable = new double[3];
        double byTripp = 0;
        double[] sums = scores.sums;
        double z = object.z();
        double byModulus = ia.addTo(scores, share * iaProbability(), byObservable);
        double notIa = 0;
        for (int k = 0; k < logAsContaminant.length; k++) {
            ContaminantPopulation population = model.contaminants[k];
            double weight = share * Math.exp(logAsContaminant[k] - logTotal);
            int own = Scores.ofPopulation(k);
            double byOffset =
                    addGaussian(sums, own + Scores.OWN_OFFSET, weight, deviation(population), variance(population));
            double byNumerator = byOffset / (1 + population.d() * z);
            sums[own + Scores.OWN_LOG_SHARE] += weight;
            sums[own + Scores.OWN_PADE] -= byNumerator * population.offset(z) * z;
            addPowers(sums, own + Scores.OWN_COEFFICIENTS, Scores.COEFFICIENTS, byNumerator, z);
            byModulus += population.linked() ? byOffset : 0;
            byTripp -= byOffset;
            notIa += weight;
        }
        double byMeanX1 = addGaussian(
                sums, Scores.X1_NON_IA, notIa, object.x1() - model.x1MeanNonIa, object.c11() + model.x1VarianceNonIa);
        double byMeanC = addGaussian(
                sums, Scores.C_NON_IA, notIa, object.c() - model.cMeanNonIa, object.c22() + model.cVarianceNonIa);
        sums[Scores.LOG_ODDS] += share * (iaProbability() - rescaledP);
        scores.modulus.add(object.abscissa(), byModulus);
        double[][] columns = scores.byObservable;
        if (columns != null) {
            Standardisation standardisation = model.likelihood.standardisation;
            columns[MB][row] += byObservable[MB] + byTripp;
            columns[X1][row] += byObservable[X1] + standardisation.alpha() * byTripp - byMeanX1;
            columns[C][row] += byObservable[C] - standardisation.beta() * byTripp - byMeanC;
        }
    }

    /** As a contaminant's. */
    private double logOfStretch() {
        return logGaussian(object.x1() - model.x1MeanNonIa, object.c11() + model.x1VarianceNonIa);
    }

    private double logOfColour() {
        return logGaussian(object.c() - model.cMeanNonIa, object.c22() + model.cVarianceNonIa);
    }

    private static double logSum(double a, double b) {
        return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
    }

    private double deviation(ContaminantPopulation population) {
        return population.deviation(object.z(), object.trippExcess(), object.trippExcess() - modulus);
    }

    private double variance(ContaminantPopulation population) {
        return object.trippVariance() + population.sigma() * population.sigma();
    }

    /** Adds the derivatives by a Gaussian's mean and by its variance, and returns the first. */
    private static double addGaussian(double[] sums, int at, double weight, double deviation, double variance) {
        double pull = deviation / variance;
        sums[at] += weight * pull;
        sums[at + 1] += weight * (pull * pull - 1 / variance) / 2;
        return weight * pull;
    }

    private static void addPowers(double[] sums, int at, int count, double weight, double x) {
        double term = weight;
        for (int power = 0; power < count; power++) {
            sums[at + power] += term;
            term *= x;
        }
    }

    private static double logGaussian(double deviation, double variance) {
        return -(deviation * deviation / variance + Math.log(variance)) / 2 - NormalTail.LOG_ROOT_TWO_PI;
    }
}
