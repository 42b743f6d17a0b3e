package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.sky.Position;
import java.util.List;

/**
 * An object that a survey of fluxes found: what the survey knows of it, and then the truth.
 *
 * @param z in the CMB frame, with the host's peculiar velocity in it
 * @param hostLogMass NaN if it is unknown
 * @param curve with its epochs in order of time
 * @param trueMu the cosmology's distance modulus at trueZ, for an observer at rest in the CMB frame
 */
@Internal
public record SimulatedObject(
        String id,
        Subsurvey subsurvey,
        Position position,
        double z,
        double zErr,
        boolean photometric,
        double hostLogMass,
        double pIa,
        Confirmation confirmed,
        LightCurve curve,
        boolean trueIa,
        double trueZ,
        double trueMu,
        double truePeakMjd,
        SaltParameters trueSalt) {
    /** Something at its redshift that is no supernova, and so has no light-curve parameters. */
    SimulatedObject replacedBy(String otherId, Position place, List<Epoch> epochs) {
        return new SimulatedObject(
                otherId,
                subsurvey,
                place,
                z,
                zErr,
                photometric,
                hostLogMass,
                0,
                Confirmation.UNCONFIRMED,
                new LightCurve(curve.zHel(), curve.mwebv(), epochs),
                false,
                trueZ,
                trueMu,
                Double.NaN,
                new SaltParameters(Double.NaN, Double.NaN, Double.NaN));
    }
}
