package io.beamsstream.lightcurve.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.SaltFit;

/**
 * A light curve's fit at one redshift.
 *
 * @param logEvidence the curve's likelihood there, integrated over the four fitted parameters
 * @param values mB, x1 and c, and then the upper triangle of their covariance by rows
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FitAtRedshift(double logEvidence, double[] values) {
    static final int FIRST_OF_COVARIANCE = 3;

    private static final double LOG_PER_MAG = 0.4 * Math.log(10);

    SaltFit salt() {
        double x0 = SaltFit.x0Of(values[0]);
        double byMagnitude = -LOG_PER_MAG * x0;
        return new SaltFit(
                x0,
                -byMagnitude * Math.sqrt(values[3]),
                values[1],
                Math.sqrt(values[6]),
                values[2],
                Math.sqrt(values[8]),
                values[7],
                byMagnitude * values[4],
                byMagnitude * values[5]);
    }
}
