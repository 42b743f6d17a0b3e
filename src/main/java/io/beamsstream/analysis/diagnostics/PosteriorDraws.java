package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import io.beamsstream.model.ModelAtPoint;
import java.util.List;

/** A few draws from the posterior, standing in for all of it in what must be worked out object by object. */
@Internal
public record PosteriorDraws<T>(List<ModelAtPoint<T>> draws) {
    private static final double[] NO_PREDICTIONS = new double[0];

    public ObjectMeans meansFor(T object) {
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
        for (ModelAtPoint<T> draw : draws) {
            ModelAtPoint.ObjectFit fit = draw.fit(object);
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
                precision / count,
                pull / count,
                predictions,
                Double.isNaN(z)
                        ? null
                        : new PosteriorRedshift((float) z, (float) Math.sqrt(Math.max(0, zSquared - z * z))));
    }

    public double meanModulus(double z) {
        return draws.stream()
                .mapToDouble(draw -> draw.distances().modulus(z, z))
                .average()
                .orElseThrow();
    }
}
