package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import io.beamsstream.model.ModelAtPoint;
import java.util.List;

/** A few draws from the posterior, standing in for all of it in what must be worked out object by object. */
@Internal
public record PosteriorDraws<T>(List<ModelAtPoint<T>> draws) {
    public ObjectMeans meansFor(T object) {
        double probability = 0;
        double rescaled = 0;
        double residuals = 0;
        double precision = 0;
        double pull = 0;
        for (ModelAtPoint<T> draw : draws) {
            ModelAtPoint.ObjectFit fit = draw.fit(object);
            double weight = fit.iaProbability() / fit.variance();
            probability += fit.iaProbability();
            rescaled += fit.rescaledP();
            residuals += fit.residual();
            precision += weight;
            pull += weight * fit.residual();
        }
        int count = draws.size();
        return new ObjectMeans(
                probability / count, rescaled / count, residuals / count, precision / count, pull / count);
    }

    public double meanModulus(double z) {
        return draws.stream()
                .mapToDouble(draw -> draw.distances().modulus(z, z))
                .average()
                .orElseThrow();
    }
}
