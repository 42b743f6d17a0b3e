package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import io.beamsstream.model.Hypothesis;
import io.beamsstream.model.Supernova;
import java.util.List;

/** A few draws from the posterior, standing in for all of it in what must be worked out object by object. */
@Internal
public record PosteriorDraws(List<Hypothesis> draws) {
    /**
     * Posterior means for one object.
     *
     * @param iaProbability given its distance as well as its classification
     * @param rescaledP P′, which is what the classification alone is worth
     * @param precision the inverse variance of its residual as a Ia, times its probability of being one
     * @param pull the same times the residual
     */
    public record Verdict(double iaProbability, double rescaledP, double residual, double precision, double pull) {}

    public Verdict judge(Supernova supernova) {
        double probability = 0;
        double rescaled = 0;
        double residuals = 0;
        double precision = 0;
        double pull = 0;
        for (Hypothesis draw : draws) {
            double residual = draw.residual(supernova);
            double p = draw.iaProbability(supernova, residual);
            double weight = p / draw.varianceAsIa(supernova);
            probability += p;
            rescaled += draw.priorIaProbability(supernova);
            residuals += residual;
            precision += weight;
            pull += weight * residual;
        }
        int count = draws.size();
        return new Verdict(probability / count, rescaled / count, residuals / count, precision / count, pull / count);
    }
}
