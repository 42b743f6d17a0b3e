package io.beamsstream.model.population;

import static io.beamsstream.model.population.NormalTail.LOG_ROOT_TWO_PI;

import java.util.function.ToDoubleBiFunction;
import org.hipparchus.util.MathArrays;

/**
 * One object as a type Ia: a Gaussian in (mB, x1, c), smeared along the dust's direction, and selected. The letters are those
 * of {@code docs/population.md}.
 */
final class IaTerms {
    final double logLikelihood;

    private final PopulationMixture model;
    private final SaltObject object;
    private final double dustLaw;
    private final double tau;

    /** The Gaussian's mean, with μ(z) and the standard absolute magnitude left out of its first entry. */
    private final double[] mean;

    private final double[][] covariance;
    private final double[][] inverse;

    /** S⁻¹r and S⁻¹d. */
    private final double[] pull;

    private final double[] dustPull;
    private final double a;
    private final double t;
    private final double logScaledCdfOfT;

    /** The argument of the object's own chance of being found. */
    private final double depth;

    /** Selection goes by mB + κc. */
    private final double kappa;

    private final double sigma;
    private final double q;
    private final double k;

    /** Of K's two terms, the second over the first. */
    private final double lostToDust;

    private final double logScaledCdfOfQ;

    IaTerms(PopulationMixture model, SaltObject object, double modulus) {
        this.model = model;
        this.object = object;
        int s = object.subsurvey();
        int host = (int) (2 * object.host() + 1);
        dustLaw = model.dustLaw[host];
        tau = model.tau[host];
        double x1 = model.x1Mean[s] + model.x1Slope * object.z();
        mean = new double[] {
            -model.gamma * object.host() - model.alpha * x1 + model.beta * model.cMean[s], x1, model.cMean[s]
        };
        double[] r = {object.excess() - modulus - mean[0], object.x1() - mean[1], object.c() - mean[2]};

        double s01 = object.c01() - model.alpha * model.x1Variance;
        double s02 = object.c02() + model.beta * model.cVariance;
        double s00 = object.c00()
                + model.greyVariance
                + model.alpha * model.alpha * model.x1Variance
                + model.beta * model.beta * model.cVariance;
        covariance = new double[][] {
            {s00, s01, s02},
            {s01, object.c11() + model.x1Variance, object.c12()},
            {s02, object.c12(), object.c22() + model.cVariance}
        };
        double[][] cofactors = {
            cross(covariance[1], covariance[2]),
            cross(covariance[2], covariance[0]),
            cross(covariance[0], covariance[1])
        };
        double determinant = dot(covariance[0], cofactors[0]);
        inverse = cofactors;
        for (double[] row : inverse) {
            MathArrays.scaleInPlace(1 / determinant, row);
        }
        double[] d = {dustLaw, 0, 1};
        pull = times(inverse, r);
        dustPull = times(inverse, d);
        a = dot(d, dustPull);
        t = (dot(d, pull) - 1 / tau) / Math.sqrt(a);
        logScaledCdfOfT = NormalTail.logScaledCdf(t);
        double logDensity =
                -dot(r, pull) / 2 - Math.log(determinant * a * tau * tau) / 2 - 2 * LOG_ROOT_TWO_PI + logScaledCdfOfT;

        kappa = model.limitColour[s];
        double margin = model.limitAt(s, object.z()) - object.mB() - kappa * object.c();
        depth = margin / model.width[s];
        sigma = Math.sqrt(withSelected(0) + kappa * withSelected(2) + model.width[s] * model.width[s]);
        q = (margin + r[0] + kappa * r[2]) / sigma;
        k = sigma / ((dustLaw + kappa) * tau);
        logScaledCdfOfQ = NormalTail.logScaledCdf(q);
        double logCdfOfQ = NormalTail.logCdf(q);
        // The same ratio either way. Each form is free of cancellation on its own side.
        double logLost = q < k
                ? NormalTail.logScaledCdf(q - k) - logScaledCdfOfQ
                : k * (k / 2 - q) + NormalTail.logCdf(q - k) - logCdfOfQ;
        lostToDust = Math.exp(logLost);
        logLikelihood = logDensity + NormalTail.logCdf(depth) - logCdfOfQ - Math.log1p(-lostToDust);
    }

    /** The mean of (mB, x1, c) over the Ia that are found, with as much left out of mB as in the Gaussian's mean. */
    double[] expectedIfFound() {
        double shift = -logKByQ() / sigma;
        double dust = tau * (1 - k * logKByK());
        return new double[] {
            mean[0] + shift * withSelected(0) + dust * dustLaw,
            mean[1] + shift * withSelected(1),
            mean[2] + shift * withSelected(2) + dust
        };
    }

    /** The least variance that mB can have once multiples of x1 and c are added to it, and then those two multiples. */
    double[] standardisation() {
        // The first row of the inverse of S + τ² d dᵀ, by Sherman and Morrison's formula.
        double share = tau * tau * dustPull[0] / (1 + tau * tau * a);
        double first = inverse[0][0] - share * dustPull[0];
        return new double[] {
            1 / first, (inverse[0][1] - share * dustPull[1]) / first, (inverse[0][2] - share * dustPull[2]) / first
        };
    }

    /** Adds a multiple of its derivatives, sets that of those by its own mB, x1 and c, and returns that of the one by μ(z). */
    double addTo(Scores scores, double weight, double[] byObservable) {
        double scaledDust = t + NormalTail.densityOverCdf(logScaledCdfOfT);
        double dust = scaledDust / Math.sqrt(a);
        double dustSquared = (1 + scaledDust * t) / a;
        double dustVariance = dustSquared - dust * dust;
        double[] v = {pull[0] - dust * dustPull[0], pull[1] - dust * dustPull[1], pull[2] - dust * dustPull[2]};
        ToDoubleBiFunction<Integer, Integer> byCovariance =
                (i, j) -> weight * (v[i] * v[j] + dustVariance * dustPull[i] * dustPull[j] - inverse[i][j]);

        int s = object.subsurvey();
        double width = model.width[s];
        double hazard = weight * NormalTail.densityOverCdf(NormalTail.logScaledCdf(depth)) / width;
        double byQ = weight * logKByQ();
        double byLogK = weight * logKByK() * k;
        double bySigmaSquared = (byQ * q - byLogK) / (2 * sigma * sigma);
        double byMagnitude = weight * v[0] + byQ / sigma;
        double byX1 = weight * v[1] - model.alpha * byMagnitude;
        double bySelectedLaw = byLogK / (dustLaw + kappa);
        double byLogDustLaw = dustLaw * (weight * (dust * pull[0] - dustSquared * dustPull[0]) + bySelectedLaw);
        double byLogTau = weight * (dust / tau - 1) + byLogK;

        double[] sums = scores.sums;
        sums[Scores.S00] += byCovariance.applyAsDouble(0, 0) / 2 + bySigmaSquared;
        sums[Scores.S01] += byCovariance.applyAsDouble(0, 1);
        sums[Scores.S02] += byCovariance.applyAsDouble(0, 2) + 2 * kappa * bySigmaSquared;
        sums[Scores.S11] += byCovariance.applyAsDouble(1, 1) / 2;
        sums[Scores.S22] += byCovariance.applyAsDouble(2, 2) / 2 + kappa * kappa * bySigmaSquared;
        sums[Scores.MAGNITUDE_X1] += byMagnitude * mean[1];
        sums[Scores.MAGNITUDE_C] += byMagnitude * mean[2];
        sums[Scores.MAGNITUDE_HOST] += byMagnitude * object.host();
        sums[Scores.X1_SLOPE] += byX1 * object.z();
        sums[Scores.LOG_DUST_LAW] += byLogDustLaw;
        sums[Scores.DUST_LAW_STEP] += byLogDustLaw * object.host();
        sums[Scores.LOG_TAU] += byLogTau;
        sums[Scores.TAU_STEP] += byLogTau * object.host();
        scores.addToSubsurvey(
                s,
                object.z(),
                byX1,
                weight * v[2] + model.beta * byMagnitude + kappa * byQ / sigma,
                hazard - byQ / sigma,
                2 * width * bySigmaSquared - hazard * depth,
                byQ / sigma * mean[2] - hazard * object.c() + 2 * bySigmaSquared * withSelected(2) + bySelectedLaw);
        byObservable[SaltObservables.MB] = -weight * v[0] - hazard;
        byObservable[SaltObservables.X1] = -weight * v[1];
        byObservable[SaltObservables.C] = -weight * v[2] - kappa * hazard;
        return byMagnitude;
    }

    /** The Gaussian's covariance of one of mB, x1 and c with what selection goes by. */
    private double withSelected(int index) {
        return covariance[index][0] + kappa * covariance[index][2];
    }

    private double logKByQ() {
        return k * lostToDust / (1 - lostToDust);
    }

    private double logKByK() {
        return (NormalTail.densityOverCdf(logScaledCdfOfQ) + (q - k) * lostToDust) / (1 - lostToDust);
    }

    private static double[] times(double[][] matrix, double[] vector) {
        return new double[] {dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)};
    }

    private static double[] cross(double[] u, double[] v) {
        return new double[] {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    }

    private static double dot(double[] u, double[] v) {
        return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
    }
}
