package io.beamsstream.analysis.results;

import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;

/**
 * What one analysis makes of one object.
 *
 * @param mu its corrected distance modulus; NaN while blinded, since that less the input would be the offset
 * @param muErr with the intrinsic scatter, if it is a Ia
 * @param influence for each parameter, its mean less its mean without this object, in its standard deviations
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ObjectResult(
        ObjectId object,
        double z,
        double mu,
        double muErr,
        double residual,
        double pIa,
        double posteriorPIa,
        boolean confirmed,
        double[] influence) {
    public double pull() {
        return residual / muErr;
    }
}
