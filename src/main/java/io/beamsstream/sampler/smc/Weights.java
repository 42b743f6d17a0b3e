package io.beamsstream.sampler.smc;

import io.beamsstream.Internal;
import org.apache.commons.rng.UniformRandomProvider;

/** Importance weights, from their logs. */
@Internal
public final class Weights {

    private final double[] normalised;
    private final double logMean;

    public Weights(double[] logWeights) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double logWeight : logWeights) {
            largest = Math.max(largest, logWeight);
        }
        normalised = new double[logWeights.length];
        double sum = 0;
        for (int i = 0; i < normalised.length; i++) {
            normalised[i] = Math.exp(logWeights[i] - largest);
            sum += normalised[i];
        }
        for (int i = 0; i < normalised.length; i++) {
            normalised[i] /= sum;
        }
        logMean = largest + Math.log(sum / normalised.length);
    }

    public double[] normalised() {
        return normalised.clone();
    }

    public double logMean() {
        return logMean;
    }

    /** Kish's effective sample size. */
    public double effectiveSize() {
        double squares = 0;
        for (double weight : normalised) {
            squares += weight * weight;
        }
        return 1 / squares;
    }

    /** Systematic resampling (Kitagawa 1996). The indices ascend, so copies of a particle stay together. */
    public int[] resample(int count, UniformRandomProvider random) {
        int[] ancestors = new int[count];
        double offset = random.nextDouble();
        int ancestor = 0;
        double reached = normalised[0];
        for (int i = 0; i < ancestors.length; i++) {
            while (reached < (i + offset) / ancestors.length && ancestor < normalised.length - 1) {
                reached += normalised[++ancestor];
            }
            ancestors[i] = ancestor;
        }
        return ancestors;
    }
}
