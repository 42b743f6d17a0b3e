package io.beamsstream.analysis.diagnostics;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.biascor.MembershipCalibration;
import org.jspecify.annotations.Nullable;

/**
 * Posterior means for one object.
 *
 * @param iaProbability given its measurements as well as its classification
 * @param rescaledP P′, which is what the classification alone is worth
 * @param logIaRatio ln(L_Ia / L_other), which is what its measurements alone are worth
 * @param variance of its residual, if it is a Ia
 * @param sway the scatter of its log likelihood, which bounds its influence on any parameter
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
        double logIaRatio,
        double residual,
        double variance,
        double sway,
        double precision,
        double pull,
        double[] predictions,
        @Nullable PosteriorRedshift redshift) {
    /** The probability of being a Ia that is published: the mixture's own, unless a simulation has taught a better one. */
    public double membership(FittedObject object, boolean confirmed, @Nullable MembershipCalibration taught) {
        return taught == null || confirmed ? iaProbability : taught.iaProbability(object.pIa(), logIaRatio);
    }
}
