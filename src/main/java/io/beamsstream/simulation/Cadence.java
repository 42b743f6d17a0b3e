package io.beamsstream.simulation;

import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fluxes;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** When a subsurvey takes its images, in which bands, and with what noise. */
interface Cadence {
    /** In rest-frame days. A little more than the fitter uses, and within what SALT3 describes. */
    double FIRST_PHASE = -18;

    double LAST_PHASE = 47;

    /** Takes the images of one place. */
    interface Camera {
        /** In order of time. An error holds photon noise alone, since the fitter adds the model's scatter itself. */
        List<Epoch> observe(Salt3Fluxes.Source source, double zHel, double modelScatter, UniformRandomProvider random);
    }

    /** When a supernova peaks, the Milky Way's E(B-V) towards it, and what sees it. */
    record Place(double peakMjd, double mwebv, Camera camera) {}

    List<String> bands();

    /** The peak and the dust are for a cadence that has none of its own. */
    Place place(double z, double peakMjd, double mwebv, UniformRandomProvider random);
}
