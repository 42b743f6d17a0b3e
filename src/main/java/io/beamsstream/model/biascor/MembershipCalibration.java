package io.beamsstream.model.biascor;

import io.beamsstream.Internal;

/**
 * A classifier has already seen the light curve, so the mixture counts that evidence twice. A simulation's true types say what
 * each part is worth: logit P(Ia) = intercept + classifier · logit(pIa) + likelihood · ln(L_Ia / L_other).
 */
@Internal
public record MembershipCalibration(double intercept, double classifier, double likelihood) {
    /** Tables round a probability to four decimals. */
    private static final double LEAST_PROBABILITY = 5e-5;

    /** Beyond this the ratio is one of Gaussian tails, which neither kind of object has. */
    private static final double GREATEST_LOG_RATIO = 10;

    /** What the three coefficients multiply. */
    public static double[] features(double pIa, double logIaRatio) {
        double p = Math.max(LEAST_PROBABILITY, Math.min(1 - LEAST_PROBABILITY, pIa));
        return new double[] {
            1, Math.log(p / (1 - p)), Math.max(-GREATEST_LOG_RATIO, Math.min(GREATEST_LOG_RATIO, logIaRatio))
        };
    }

    public double iaProbability(double pIa, double logIaRatio) {
        double[] features = features(pIa, logIaRatio);
        return 1 / (1 + Math.exp(-(intercept + classifier * features[1] + likelihood * features[2])));
    }
}
