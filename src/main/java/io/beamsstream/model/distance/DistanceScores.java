package io.beamsstream.model.distance;

import io.beamsstream.model.GradientSum;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.ModulusScores;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The distance likelihood's gradient. The value comes from the kernel, so this needs no logarithm. */
final class DistanceScores implements GradientSum {
    private final DistanceLikelihood likelihood;
    private final ParameterValues values;
    private final DistanceMixture model;
    private final ModulusScores modulus;
    private final Population[] populations;
    private double byIaVariance;
    private double byLogOdds;

    /** One contaminant population: its part in the object in hand, and its sums. */
    private static final class Population {
        final ContaminantPopulation it;
        final double logShare;
        double pull;
        double precision;
        double exponent;
        double density;

        double byLogShare;
        double byVariance;

        /** By a0, a1, a2, a3 and d. */
        final double[] byOffset = new double[5];

        Population(ContaminantPopulation it) {
            this.it = it;
            logShare = Block.logOfProbability(it.share());
        }

        /** Returns the derivative by its mean. */
        double add(double weight, double z) {
            byLogShare += weight;
            byVariance += weight * (pull * pull - precision) / 2;
            double term = weight * pull / (1 + it.d() * z);
            byOffset[4] -= term * it.offset(z) * z;
            for (int power = 0; power < 4; power++) {
                byOffset[power] += term;
                term *= z;
            }
            return weight * pull;
        }
    }

    DistanceScores(DistanceLikelihood likelihood, ParameterValues values, DistanceMixture model) {
        this.likelihood = likelihood;
        this.values = values;
        this.model = model;
        modulus = new ModulusScores(likelihood.cosmology);
        populations = Arrays.stream(model.contaminants).map(Population::new).toArray(Population[]::new);
    }

    @Override
    public double add(Block block, double @Nullable [][] byObservable) {
        for (int row = 0; row < block.size(); row++) {
            double byDistance = addRow(block, row);
            if (byObservable != null) {
                byObservable[0][row] = byDistance;
            }
        }
        return model.logLikelihood(block);
    }

    @Override
    public void report(ObjDoubleConsumer<Parameter> derivatives) {
        modulus.report(values, derivatives);
        IaParameters.differentiateVariance(values, byIaVariance, derivatives);
        likelihood.contaminants.differentiateOdds(values, byLogOdds, derivatives);
        for (int k = 0; k < populations.length; k++) {
            Population own = populations[k];
            double byShare = own.it.share() > 0 ? own.byLogShare / own.it.share() : 0;
            likelihood.contaminants.differentiate(
                    k, byShare, 2 * own.it.sigma() * own.byVariance, own.byOffset, derivatives);
        }
    }

    /** Returns the derivative by the object's own distance. */
    private double addRow(Block block, int row) {
        double z = block.column(SupernovaLayout.Z)[row];
        double abscissa = block.column(SupernovaLayout.ABSCISSA)[row];
        double excess = block.column(SupernovaLayout.EXCESS)[row];
        double variance = block.column(SupernovaLayout.VARIANCE)[row];
        double residual = excess - model.distances().at(abscissa);
        double precision = 1 / (variance + model.iaVariance);
        double pull = residual * precision;

        double exponent = model.logOddsScale + block.column(SupernovaLayout.LOG_P_IA)[row] - residual * pull / 2;
        double greatest = exponent;
        for (Population each : populations) {
            double deviation = each.it.deviation(z, excess, residual);
            each.precision = 1 / (variance + each.it.sigma() * each.it.sigma());
            each.pull = deviation * each.precision;
            each.exponent = block.column(SupernovaLayout.LOG_P_NON_IA)[row] + each.logShare - deviation * each.pull / 2;
            greatest = each.exponent > greatest ? each.exponent : greatest;
        }
        double asIa = scaledDensity(exponent - greatest, precision);
        double total = asIa;
        for (Population each : populations) {
            each.density = scaledDensity(each.exponent - greatest, each.precision);
            total += each.density;
        }

        double iaWeight = asIa / total;
        double byModulus = iaWeight * pull;
        double byDistance = -byModulus;
        for (Population each : populations) {
            double byMean = each.add(each.density / total, z);
            byModulus += each.it.linked() ? byMean : 0;
            byDistance -= byMean;
        }
        double p = block.column(SupernovaLayout.P_IA)[row];
        byLogOdds += iaWeight - model.oddsScale * p / (1 - p + model.oddsScale * p);
        byIaVariance += iaWeight * (pull * pull - precision) / 2;
        modulus.add(abscissa, byModulus);
        return byDistance;
    }

    private static double scaledDensity(double exponent, double precision) {
        return Math.sqrt(precision) * (exponent == 0 ? 1 : Math.exp(exponent));
    }
}
