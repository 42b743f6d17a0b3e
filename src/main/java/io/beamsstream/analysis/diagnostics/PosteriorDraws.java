package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ModelAtPoint;
import java.util.List;

/** A few draws from the posterior, standing in for all of it in what must be worked out object by object. */
@Internal
public record PosteriorDraws<T>(List<ModelAtPoint<T>> draws) {
    private static final double[] NO_PREDICTIONS = new double[0];

    public ObjectMeans meansFor(T object) {
        return meansFor(object, new double[draws.size()]);
    }

    /** The same, and fills in its log likelihood in each draw. */
    public ObjectMeans meansFor(T object, double[] logs) {
        double variance = 0;
        double probability = 0;
        double rescaled = 0;
        double logRatio = 0;
        double residuals = 0;
        double precision = 0;
        double pull = 0;
        double z = 0;
        double zSquared = 0;
        int count = draws.size();
        double[] predictions = NO_PREDICTIONS;
        for (int k = 0; k < count; k++) {
            ModelAtPoint.ObjectFit fit = draws.get(k).fit(object);
            logs[k] = fit.logLikelihood();
            variance += fit.variance();
            if (predictions.length < fit.predictions().length) {
                predictions = new double[fit.predictions().length];
            }
            for (int i = 0; i < predictions.length; i++) {
                predictions[i] += fit.predictions()[i] / count;
            }
            double weight = fit.iaProbability() / fit.variance();
            probability += fit.iaProbability();
            rescaled += fit.rescaledP();
            logRatio += fit.logIaRatio() / count;
            residuals += fit.residual();
            precision += weight;
            pull += weight * fit.residual();
            z += fit.z() / count;
            zSquared += fit.zSquared() / count;
        }
        return new ObjectMeans(
                probability / count,
                rescaled / count,
                logRatio,
                residuals / count,
                variance / count,
                scatterOf(logs),
                precision / count,
                pull / count,
                predictions,
                Double.isNaN(z)
                        ? null
                        : new PosteriorRedshift((float) z, (float) Math.sqrt(Math.max(0, zSquared - z * z))));
    }

    /** Every draw has the same heliocentric factor, which is most of what one modulus costs. */
    public double meanModulus(double z, double zHel) {
        double abscissa = DistanceCurve.abscissa(z);
        double sum = 0;
        for (ModelAtPoint<T> draw : draws) {
            sum += draw.distances().at(abscissa);
        }
        return Cosmology.hubbleLawModulus(z, zHel) + sum / draws.size();
    }

    private static double scatterOf(double[] values) {
        double sum = 0;
        double squares = 0;
        for (double value : values) {
            sum += value - values[0];
            squares += (value - values[0]) * (value - values[0]);
        }
        return Math.sqrt(Math.max(0, squares - sum * sum / values.length) / values.length);
    }
}
