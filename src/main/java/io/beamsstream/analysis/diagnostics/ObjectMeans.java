package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Posterior means for one object.
 *
 * @param iaProbability given its measurements as well as its classification
 * @param rescaledP P′, which is what the classification alone is worth
 * @param precision the inverse variance of its residual as a Ia, times its probability of being one
 * @param pull the same times the residual
 * @param predictions for the likelihood's own check
 * @param redshift null if it is known
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ObjectMeans(
        double iaProbability,
        double rescaledP,
        double residual,
        double precision,
        double pull,
        double[] predictions,
        @Nullable PosteriorRedshift redshift) {}
