package io.beamsstream.model.population;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.GradientSum;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.model.redshift.RedshiftPrior;
import io.beamsstream.model.vector.KernelChoice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One value of every parameter of the population likelihood, in the form that its kernels read. */
final class PopulationMixture implements ModelAtPoint<SaltObject> {
    private static final ThreadLocal<PopulationKernel> KERNELS = ThreadLocal.withInitial(
            () -> KernelChoice.BEST.isVector() ? new VectorNodeKernel() : new PlainPopulationKernel());

    final PopulationLikelihood likelihood;
    final ParameterValues values;
    final double[] distanceSeries;

    final double greyVariance;
    final double alpha;
    final double beta;
    final double gamma;
    final double x1Slope;
    final double x1Variance;
    final double cVariance;

    /** R and τ in a light host, one of unknown mass, and a massive one. */
    final double[] dustLaw;

    final double[] tau;

    /** By subsurvey. */
    final double[] x1Mean;

    final double[] cMean;
    final double[] limit;
    final double[] width;
    final double[] limitSlope;
    final double[] limitColour;
    final double[] pivot;

    final double oddsScale;
    final double logOddsScale;
    final ContaminantPopulation[] contaminants;
    final double x1MeanNonIa;
    final double x1VarianceNonIa;
    final double cMeanNonIa;
    final double cVarianceNonIa;

    final RedshiftPrior redshifts;
    private final DistanceCurve distances;

    PopulationMixture(PopulationLikelihood likelihood, ParameterValues values) {
        this.likelihood = likelihood;
        this.values = values;
        distances = likelihood.cosmology.distances(values);
        distanceSeries = distances.powerSeries();
        redshifts = likelihood.redshifts.at(values);
        greyVariance = IaParameters.variance(values);
        alpha = values.of(IaParameters.ALPHA);
        beta = values.of(IaParameters.BETA);
        gamma = values.of(IaParameters.GAMMA);
        x1Slope = values.of(IaParameters.X1_SLOPE);
        x1Variance = square(values.of(IaParameters.X1_SD));
        cVariance = square(values.of(IaParameters.C_SD));
        dustLaw = byHost(values.of(IaParameters.BETA_DUST), values.of(IaParameters.BETA_DUST_STEP));
        tau = byHost(values.of(IaParameters.TAU), values.of(IaParameters.TAU_STEP));
        int subsurveys = likelihood.subsurveys.size();
        x1Mean = new double[subsurveys];
        cMean = new double[subsurveys];
        limit = new double[subsurveys];
        width = new double[subsurveys];
        limitSlope = new double[subsurveys];
        limitColour = new double[subsurveys];
        pivot = new double[subsurveys];
        for (int s = 0; s < subsurveys; s++) {
            SubsurveyParameters own = likelihood.subsurveys.get(s);
            x1Mean[s] = values.of(own.x1Mean);
            cMean[s] = values.of(IaParameters.C_MEAN) + values.of(own.cOffset);
            limit[s] = own.limitAt(values);
            width[s] = own.widthAt(values);
            limitSlope[s] = values.of(own.limitSlope, 0);
            limitColour[s] = values.of(own.limitColour, 0);
            pivot[s] = own.pivot;
        }
        oddsScale = likelihood.contaminants.oddsScale(values);
        logOddsScale = Math.log(oddsScale);
        contaminants = likelihood.contaminants.at(values);
        x1MeanNonIa = values.of(PopulationLikelihood.X1_MEAN_NON_IA, 0);
        x1VarianceNonIa = square(values.of(PopulationLikelihood.X1_SD_NON_IA, 1));
        cMeanNonIa = values.of(PopulationLikelihood.C_MEAN_NON_IA, 0);
        cVarianceNonIa = square(values.of(PopulationLikelihood.C_SD_NON_IA, 1));
    }

    @Override
    public double logLikelihood(Block block) {
        return logLikelihood(block, null);
    }

    double logLikelihood(Block block, @Nullable Scores scores) {
        return KERNELS.get().logLikelihood(this, block, scores);
    }

    @Override
    public GradientSum gradient() {
        return new Scores(this);
    }

    /** The predictions are the Hubble residual by Tripp's formula, x1 and c, of a Ia that is found at this redshift. */
    @Override
    public ObjectFit fit(SaltObject object) {
        return object.nodes().isEmpty()
                ? fit(object, new ObjectTerms(this, object))
                : new NodeTerms(this, object).fit();
    }

    ObjectFit fit(SaltObject object, ObjectTerms terms) {
        double[] expected = terms.ia.expectedIfFound();
        double[] regression = terms.ia.standardisation();
        double modulus = distances.at(object.abscissa());
        double residual = object.excess()
                - modulus
                - expected[0]
                + regression[1] * (object.x1() - expected[1])
                + regression[2] * (object.c() - expected[2]);
        double tripp = expected[0]
                + likelihood.standardisation.alpha() * expected[1]
                - likelihood.standardisation.beta() * expected[2];
        double[] predictions = {tripp, expected[1], expected[2], modulus};
        return new ObjectFit(
                terms.logLikelihood,
                terms.iaProbability(),
                terms.rescaledP,
                terms.logIaRatio(),
                residual,
                regression[0],
                predictions,
                Double.NaN,
                Double.NaN);
    }

    @Override
    public DistanceCurve distances() {
        return distances;
    }

    @Override
    public List<ContaminantPopulation> contaminants() {
        return List.of(contaminants);
    }

    double limitAt(int subsurvey, double z) {
        return limit[subsurvey] + limitSlope[subsurvey] * (z - pivot[subsurvey]);
    }

    private static double[] byHost(double middle, double logStep) {
        double factor = Math.exp(logStep / 2);
        return new double[] {middle / factor, middle, middle * factor};
    }

    private static double square(double value) {
        return value * value;
    }
}
