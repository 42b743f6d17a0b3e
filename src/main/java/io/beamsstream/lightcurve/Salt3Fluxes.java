package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.lightcurve.grid.Axis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The fluxes and variances of a fitter's own model, for simulations. It is for one thread. */
@Internal
public final class Salt3Fluxes {
    private final Salt3Fitter fitter;

    public Salt3Fluxes(Salt3Fitter fitter) {
        this.fitter = fitter;
    }

    /** A supernova whose x0 is as fits report it, with the model's magnitude offset. */
    public Source source(double zHel, double mwebv, double peakMjd, double x0, double x1, double c) {
        return new Source(
                zHel, mwebv, new TrialParameters(peakMjd, Math.log(x0 / fitter.model.reportedAmplitude), x1, c));
    }

    /** One supernova as the model has it. */
    @Internal
    public final class Source {
        private final double zHel;
        private final double mwebv;
        private final TrialParameters truth;
        private final Map<String, BandModel> bands = new HashMap<>();

        private Source(double zHel, double mwebv, TrialParameters truth) {
            this.zHel = zHel;
            this.mwebv = mwebv;
            this.truth = truth;
        }

        /** Relative to AB magnitude zero, and zero outside the model's phases. */
        public double flux(String band, double mjd) {
            Axis phases = fitter.model.mean.phases;
            double phase = phase(mjd);
            return phase < phases.first() || phase > phases.last()
                    ? 0
                    : Math.exp(truth.logAmplitude())
                            * band(band).flux(phase, truth.x1(), truth.c()).value();
        }

        /** The relative scatter about the model that the fitter allows each epoch. */
        public double epochScatter(String band, double mjd) {
            return Math.sqrt(band(band).relativeVariance(phase(mjd), truth.x1()));
        }

        /** The relative scatter that it allows all of a band's epochs together. */
        public double bandScatter(String band) {
            return band(band).colourDispersion;
        }

        /** Nearly the x0 that the fitter would find in these epochs, and much sooner, because it starts at the truth. */
        public double fittedX0(List<Epoch> epochs) throws FitFailure {
            List<Point> points = new ArrayList<>();
            for (Epoch epoch : epochs) {
                if (fitter.rules.phases().contains(phase(epoch.mjd()))
                        && fitter.isFitted(band(epoch.band()).bandpass, zHel)) {
                    double unit = Math.pow(10, -0.4 * epoch.zp());
                    points.add(new Point(
                            epoch.mjd(),
                            epoch.band(),
                            band(epoch.band()),
                            unit * epoch.flux(),
                            unit * epoch.fluxErr()));
                }
            }
            return fitter.model.reportedAmplitude
                    * Math.exp(
                            new FitRound(points, zHel, truth, false).minimise().logAmplitude());
        }

        private double phase(double mjd) {
            return (mjd - truth.peakMjd()) / (1 + zHel);
        }

        private BandModel band(String name) {
            return bands.computeIfAbsent(name, unused -> fitter.grid.at(fitter.bandpass("", name), zHel, mwebv));
        }
    }
}
