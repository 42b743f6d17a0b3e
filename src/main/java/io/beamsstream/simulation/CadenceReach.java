package io.beamsstream.simulation;

import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.Salt3Fluxes;
import io.beamsstream.lightcurve.files.Visit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.stat.descriptive.rank.Median;

/** Makes a subsurvey of a cadence when nothing else says how far it reaches. */
final class CadenceReach {
    private static final double NEAREST = 0.015;

    /** SALT3 leaves no two optical bands to fit beyond this, whatever the depth. */
    private static final double FARTHEST = 1.5;

    /** Each trial redshift is this many times the last, which is about 0.04 mag. */
    private static final double STEP = 1.02;

    /** Half a magnitude, beyond which next to no Ia is detected. */
    private static final double BEYOND_DEPTH = 1.26;

    private CadenceReach() {}

    /** Its depth is the mB of the farthest average Ia whose peak is detected in visits of median noise. */
    static Subsurvey subsurvey(String name, RecordedCadence cadence, Salt3Fitter fitter) {
        Map<String, Double> noise = new HashMap<>();
        for (String band : cadence.bands()) {
            noise.put(
                    band,
                    new Median()
                            .evaluate(cadence.visits()
                                    .filter(visit -> visit.band().equals(band))
                                    .mapToDouble(visit -> visit.errorAt(0))
                                    .toArray()));
        }
        Salt3Fluxes fluxes = new Salt3Fluxes(fitter);
        DistanceCurve distances = Cosmology.FIDUCIAL.distances();
        for (double z = FARTHEST; z > NEAREST; z /= STEP) {
            double mB = distances.modulus(z, z) + SaltParameters.ABSOLUTE_MAGNITUDE;
            Salt3Fluxes.Source source = fluxes.source(z, 0, 0, new SaltParameters(mB, 0, 0).x0(), 0, 0);
            List<Epoch> peak = noise.entrySet().stream()
                    .map(band -> new Epoch(
                            0,
                            band.getKey(),
                            Visit.fluxOf(0) * source.flux(band.getKey(), 0),
                            band.getValue(),
                            Visit.ZERO_POINT))
                    .toList();
            if (FollowUp.isDetected(peak)) {
                return Subsurvey.of(
                        name,
                        cadence.size(),
                        NEAREST,
                        Math.min(FARTHEST, BEYOND_DEPTH * z),
                        Math.rint(10 * mB) / 10,
                        Subsurvey.WIDE.confirmedShare(),
                        cadence);
            }
        }
        throw new IllegalArgumentException("the cadence of the subsurvey " + UserText.quote(name)
                + " is too shallow to detect a supernova in two bands. Check its errors and zero points");
    }
}
