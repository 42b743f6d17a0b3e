package io.beamsstream.simulation;

import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fluxes;
import io.beamsstream.lightcurve.files.Visit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * How a subsurvey takes its images.
 *
 * @param cadence the days between visits in each band
 */
record ObservingPlan(double cadence, List<Band> depths) implements Cadence {
    private static final double NANOJANSKY = Visit.fluxOf(0);

    /** A small telescope, as for the nearby samples of today. */
    static final ObservingPlan LOCAL = new ObservingPlan(4, List.of(band("g", 21.5), band("r", 21.5), band("i", 21)));

    /** About Rubin's single visits, in a year when a rolling cadence favours the field. */
    static final ObservingPlan WIDE =
            new ObservingPlan(6, List.of(band("g", 24.5), band("r", 24.1), band("i", 23.7), band("z", 23.1)));

    /** About a night's stack in one of Rubin's deep fields. */
    static final ObservingPlan DEEP = new ObservingPlan(
            7, List.of(band("g", 26), band("r", 26.2), band("i", 26), band("z", 25.6), band("y", 24.5)));

    /** The share of visits that weather takes. */
    private static final double CLOUDY = 0.2;

    /** Moon and seeing scatter a visit's depth by about this, in mag. */
    private static final double DEPTH_SD = 0.3;

    /** At a visit's depth the variance is 1/25 of the flux squared. Nearly all is the sky's, and the rest the source's. */
    private static final double SKY_VARIANCE = 0.039;

    private static final double SOURCE_VARIANCE = 1.0 / 25 - SKY_VARIANCE;

    /** A bandpass, and the magnitude that a typical visit sees at 5σ. */
    record Band(String name, double depth) {}

    ObservingPlan spacedBy(double factor) {
        return new ObservingPlan(factor * cadence, depths);
    }

    @Override
    public List<String> bands() {
        return depths.stream().map(Band::name).toList();
    }

    @Override
    public Place place(double z, double peakMjd, double mwebv, UniformRandomProvider random) {
        return new Place(
                peakMjd,
                mwebv,
                (source, zHel, modelScatter, noise) -> observe(source, peakMjd, zHel, modelScatter, noise));
    }

    private List<Epoch> observe(
            Salt3Fluxes.Source source, double peakMjd, double zHel, double modelScatter, UniformRandomProvider random) {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        List<Epoch> epochs = new ArrayList<>();
        for (Band band : depths) {
            double bandError = source.bandScatter(band.name) * gaussian.sample();
            double first = peakMjd + FIRST_PHASE * (1 + zHel) + cadence * random.nextDouble();
            for (double mjd = first; mjd < peakMjd + LAST_PHASE * (1 + zHel); mjd += cadence) {
                if (random.nextDouble() >= CLOUDY) {
                    double modelError = bandError + source.epochScatter(band.name, mjd) * gaussian.sample();
                    double flux = NANOJANSKY * source.flux(band.name, mjd) * (1 + modelScatter * modelError);
                    double faintest = NANOJANSKY * Math.pow(10, -0.4 * (band.depth + DEPTH_SD * gaussian.sample()));
                    double error =
                            Math.sqrt(faintest * (SKY_VARIANCE * faintest + SOURCE_VARIANCE * Math.max(0, flux)));
                    epochs.add(new Epoch(mjd, band.name, flux + error * gaussian.sample(), error, Visit.ZERO_POINT));
                }
            }
        }
        epochs.sort(Comparator.comparingDouble(Epoch::mjd));
        return epochs;
    }

    private static Band band(String letter, double depth) {
        return new Band("lsst_" + letter, depth);
    }
}
