package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import java.util.Arrays;
import org.hipparchus.stat.StatUtils;

/**
 * How far each parameter's mean lies from where it would be without one object, in its standard deviations. The particles are
 * reweighted by the inverse of the object's likelihood. Any thread may use it.
 */
@Internal
public final class Influences<T extends FittedObject> {
    /** Below this effective share, the weights cannot reach the other posterior, and the first-order shift is the better guess. */
    private static final double LEAST_SHARE = 0.1;

    /**
     * One object's.
     *
     * @param sigmas by parameter
     * @param firstOrder the covariance of each parameter with the object's log likelihood
     * @param effectiveShare of the particles that is left after the reweighting
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Influence(double[] sigmas, double[] firstOrder, double effectiveShare) {}

    private final PosteriorModel.Terms<T> terms;
    private final double[] weights;

    /** By parameter and particle, standardised. */
    private final double[][] deviations;

    public Influences(PosteriorSamples<T> samples) {
        terms = samples.model.termsAt(samples.points);
        weights = samples.weights;
        deviations = new double[samples.parameters().size()][];
        Arrays.setAll(deviations, i -> {
            Marginal marginal = samples.marginal(i);
            return Arrays.stream(samples.values(i))
                    .map(value -> marginal.sd > 0 ? (value - marginal.mean) / marginal.sd : 0)
                    .toArray();
        });
    }

    public Influence of(int slot, T object) {
        double[] logs = terms.of(slot, object);
        double least = StatUtils.min(logs);
        double[] linear = new double[logs.length];
        double[] without = new double[logs.length];
        double total = 0;
        double squares = 0;
        for (int k = 0; k < logs.length; k++) {
            double ratio = Math.exp(least - logs[k]);
            linear[k] = weights[k] * (logs[k] - least);
            without[k] = weights[k] * ratio;
            total += without[k];
            squares += without[k] * ratio;
        }
        double share = total * total / squares;
        double[] firstOrder = along(linear, 1);
        return new Influence(
                share >= LEAST_SHARE ? along(without, -1 / total) : firstOrder, firstOrder, share > 0 ? share : 0);
    }

    private double[] along(double[] byParticle, double scale) {
        return Arrays.stream(deviations)
                .mapToDouble(row -> scale * Whitening.dot(row, byParticle, row.length))
                .toArray();
    }
}
