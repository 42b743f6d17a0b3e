package io.beamsstream.model.population;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.GradientSum;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.ModulusScores;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.redshift.RedshiftPrior;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The sums over objects from which the gradient follows. Each is of the log likelihood's derivative by the thing that it is
 * named for. The kernels add to them, and the chain rule that takes them to the parameters is applied once.
 */
final class Scores implements GradientSum {
    /** The entries of a Ia's covariance. */
    static final int S00 = 0;

    static final int S01 = 1;
    static final int S02 = 2;
    static final int S11 = 3;
    static final int S22 = 4;

    /** By a Ia's mean magnitude, times its mean stretch, its mean colour, and its host's class. */
    static final int MAGNITUDE_X1 = 5;

    static final int MAGNITUDE_C = 6;
    static final int MAGNITUDE_HOST = 7;
    static final int X1_SLOPE = 8;
    static final int LOG_DUST_LAW = 9;
    static final int DUST_LAW_STEP = 10;
    static final int LOG_TAU = 11;
    static final int TAU_STEP = 12;
    static final int LOG_ODDS = 13;

    /** Each a mean, and then a variance. */
    static final int X1_NON_IA = 14;

    static final int C_NON_IA = 16;

    /** By μ(z), times each power of the abscissa. Only the vector kernel adds here, and not for a spline. */
    static final int MODULUS = 18;

    /** From where a contaminant population's own start. The offset is followed by the variance. */
    static final int OWN_OFFSET = 0;

    static final int OWN_LOG_SHARE = 2;
    static final int OWN_COEFFICIENTS = 3;
    static final int COEFFICIENTS = 4;
    static final int OWN_PADE = OWN_COEFFICIENTS + COEFFICIENTS;

    private static final int PER_SUBSURVEY = 6;

    final double[] sums;

    final ModulusScores modulus;
    final RedshiftPrior.Scores redshifts;

    /** Where the kernels put each row's derivatives by its {@link SaltObservables}, while they are wanted. */
    double @Nullable [][] byObservable;

    private final double[] bySubsurvey;
    private final PopulationMixture model;

    Scores(PopulationMixture model) {
        this.model = model;
        modulus = new ModulusScores(model.likelihood.cosmology);
        redshifts = model.redshifts.new Scores();
        sums = new double[ofPopulation(model.contaminants.length)];
        bySubsurvey = new double[PER_SUBSURVEY * model.limit.length];
    }

    static int ofPopulation(int population) {
        return MODULUS + DistanceCurve.SMOOTH_TERMS + population * (OWN_PADE + 1);
    }

    void clearObservables(int from, int to) {
        for (int observable = 0; byObservable != null && observable <= SaltObservables.Z; observable++) {
            Arrays.fill(byObservable[observable], from, to, 0);
        }
    }

    void addToSubsurvey(
            int subsurvey, double z, double byX1, double byC, double byLimit, double byWidth, double byKappa) {
        int at = PER_SUBSURVEY * subsurvey;
        bySubsurvey[at] += byX1;
        bySubsurvey[at + 1] += byC;
        bySubsurvey[at + 2] += byLimit;
        bySubsurvey[at + 3] += byWidth;
        bySubsurvey[at + 4] += byLimit * z;
        bySubsurvey[at + 5] += byKappa;
    }

    @Override
    public double add(Block block, double @Nullable [][] derivatives) {
        byObservable = derivatives;
        return model.logLikelihood(block, this);
    }

    @Override
    public void report(ObjDoubleConsumer<Parameter> derivatives) {
        for (int power = 0; power < DistanceCurve.SMOOTH_TERMS; power++) {
            modulus.moments[power] += sums[MODULUS + power];
        }
        modulus.report(model.values, derivatives);
        redshifts.report(derivatives);
        reportIa(derivatives);
        reportContaminants(derivatives);
        for (int s = 0, at = 0; s < model.limit.length; s++, at += PER_SUBSURVEY) {
            SubsurveyParameters own = model.likelihood.subsurveys.get(s);
            derivatives.accept(own.x1Mean, bySubsurvey[at]);
            derivatives.accept(own.cOffset, bySubsurvey[at + 1]);
            derivatives.accept(IaParameters.C_MEAN, bySubsurvey[at + 1]);
            derivatives.accept(own.limit, bySubsurvey[at + 2]);
            derivatives.accept(own.width, bySubsurvey[at + 3]);
            derivatives.accept(own.limitSlope, bySubsurvey[at + 4] - own.pivot * bySubsurvey[at + 2]);
            derivatives.accept(own.limitColour, bySubsurvey[at + 5]);
        }
    }

    private void reportIa(ObjDoubleConsumer<Parameter> derivatives) {
        double alpha = model.alpha;
        double beta = model.beta;
        IaParameters.differentiateVariance(model.values, sums[S00], derivatives);
        derivatives.accept(
                IaParameters.ALPHA, model.x1Variance * (2 * alpha * sums[S00] - sums[S01]) - sums[MAGNITUDE_X1]);
        derivatives.accept(IaParameters.BETA, model.cVariance * (2 * beta * sums[S00] + sums[S02]) + sums[MAGNITUDE_C]);
        derivatives.accept(
                IaParameters.X1_SD, bySd(model.x1Variance, alpha * alpha * sums[S00] - alpha * sums[S01] + sums[S11]));
        derivatives.accept(
                IaParameters.C_SD, bySd(model.cVariance, beta * beta * sums[S00] + beta * sums[S02] + sums[S22]));
        derivatives.accept(IaParameters.GAMMA, -sums[MAGNITUDE_HOST]);
        derivatives.accept(IaParameters.X1_SLOPE, sums[X1_SLOPE]);
        derivatives.accept(IaParameters.BETA_DUST, sums[LOG_DUST_LAW] / model.dustLaw[1]);
        derivatives.accept(IaParameters.BETA_DUST_STEP, sums[DUST_LAW_STEP]);
        derivatives.accept(IaParameters.TAU, sums[LOG_TAU] / model.tau[1]);
        derivatives.accept(IaParameters.TAU_STEP, sums[TAU_STEP]);
    }

    private void reportContaminants(ObjDoubleConsumer<Parameter> derivatives) {
        ContaminantParameters parameters = model.likelihood.contaminants;
        parameters.differentiateOdds(model.values, sums[LOG_ODDS], derivatives);
        derivatives.accept(PopulationLikelihood.X1_MEAN_NON_IA, sums[X1_NON_IA]);
        derivatives.accept(PopulationLikelihood.X1_SD_NON_IA, bySd(model.x1VarianceNonIa, sums[X1_NON_IA + 1]));
        derivatives.accept(PopulationLikelihood.C_MEAN_NON_IA, sums[C_NON_IA]);
        derivatives.accept(PopulationLikelihood.C_SD_NON_IA, bySd(model.cVarianceNonIa, sums[C_NON_IA + 1]));
        for (int k = 0; k < model.contaminants.length; k++) {
            ContaminantPopulation population = model.contaminants[k];
            int own = ofPopulation(k);
            parameters.differentiate(
                    k,
                    population.share() > 0 ? sums[own + OWN_LOG_SHARE] / population.share() : 0,
                    2 * population.sigma() * sums[own + OWN_OFFSET + 1],
                    Arrays.copyOfRange(sums, own + OWN_COEFFICIENTS, own + OWN_PADE + 1),
                    derivatives);
        }
    }

    private static double bySd(double variance, double byVariance) {
        return 2 * Math.sqrt(variance) * byVariance;
    }
}
