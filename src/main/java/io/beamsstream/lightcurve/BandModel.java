package io.beamsstream.lightcurve;

import io.beamsstream.lightcurve.band.Bandpass;
import io.beamsstream.lightcurve.grid.Axis;
import io.beamsstream.lightcurve.grid.Surface;
import io.beamsstream.lightcurve.salt.SaltModel;

/**
 * The model as one object shows it through one band. The integral over wavelength is done once for every phase, as a power
 * series in c about the band's mean colour law, so that a fit's many evaluations need no integral.
 */
final class BandModel {
    /** Within a band the colour law strays from its mean by under 1, so this is good to 1e-4 even at c = 1. */
    private static final int TERMS = 6;

    private static final double TEMPLATE_UNIT = 1e-12;
    static final double LOG_PER_MAG = 0.4 * Math.log(10);

    /** A flux relative to magnitude zero for x0 = 1, and its derivatives. */
    record Flux(double value, double byPhase, double byX1, double byC) {}

    final Bandpass bandpass;
    final double colourDispersion;

    private final SaltModel model;
    private final Axis phases;
    private final double restWavelength;
    private final double meanLaw;
    private final double addedVariance;

    /** As {@code [term][phase]}. */
    private final double[][] meanTerms;

    private final double[][] stretchTerms;

    /** The templates averaged over the band, to which the model's errors are relative. */
    private final double[] meanAverage;

    private final double[] stretchAverage;

    BandModel(SaltModel model, Bandpass band, double zHel, double mwebv) {
        this.model = model;
        bandpass = band;
        phases = model.mean.phases;
        restWavelength = band.meanWavelength / (1 + zHel);
        colourDispersion = model.errors.colourDispersion(restWavelength);
        addedVariance = model.errors.added(band.meanWavelength, restWavelength);
        Axis wavelengths = model.mean.wavelengths;
        meanLaw = Surface.linear(model.colourLaw, wavelengths, restWavelength);
        meanTerms = new double[TERMS][phases.size()];
        stretchTerms = new double[TERMS][phases.size()];
        meanAverage = new double[phases.size()];
        stretchAverage = new double[phases.size()];

        int last = (int) Math.ceil(wavelengths.position(band.reddest / (1 + zHel)));
        double halfStep = wavelengths.step() / 2 * (1 + zHel);
        for (int node = (int) wavelengths.position(band.bluest / (1 + zHel)); node <= last; node++) {
            double observed = wavelengths.at(node) * (1 + zHel);
            double dimming = Math.exp(-LOG_PER_MAG * mwebv * model.dust.extinction(observed));
            double weight =
                    TEMPLATE_UNIT / (1 + zHel) * dimming * band.response(observed - halfStep, observed + halfStep);
            for (int term = 0; term < TERMS; term++) {
                add(meanTerms[term], weight, model.mean.values[node]);
                add(stretchTerms[term], weight, model.stretch.values[node]);
                weight *= -LOG_PER_MAG * (model.colourLaw[node] - meanLaw) / (term + 1);
            }
            double share = band.share(observed - halfStep, observed + halfStep);
            add(meanAverage, share, model.mean.values[node]);
            add(stretchAverage, share, model.stretch.values[node]);
        }
    }

    /** This share of the way from one to another of nearly the same redshift and dust, each with its fluxes scaled. */
    BandModel(BandModel from, double fromScale, BandModel to, double toScale, double share) {
        model = from.model;
        bandpass = from.bandpass;
        phases = from.phases;
        restWavelength = between(from.restWavelength, to.restWavelength, share);
        colourDispersion = between(from.colourDispersion, to.colourDispersion, share);
        meanLaw = between(from.meanLaw, to.meanLaw, share);
        addedVariance = between(from.addedVariance, to.addedVariance, share);
        meanTerms = new double[TERMS][];
        stretchTerms = new double[TERMS][];
        for (int term = 0; term < TERMS; term++) {
            meanTerms[term] = sum(fromScale * (1 - share), from.meanTerms[term], toScale * share, to.meanTerms[term]);
            stretchTerms[term] =
                    sum(fromScale * (1 - share), from.stretchTerms[term], toScale * share, to.stretchTerms[term]);
        }
        meanAverage = sum(1 - share, from.meanAverage, share, to.meanAverage);
        stretchAverage = sum(1 - share, from.stretchAverage, share, to.stretchAverage);
    }

    /** For x1 = c = 0, and zero outside the model's phases. */
    double typicalFlux(double phase) {
        return phase < phases.first() || phase > phases.last() ? 0 : Surface.linear(meanTerms[0], phases, phase);
    }

    /** Between phases it follows a Catmull-Rom spline, whose slope is continuous. */
    Flux flux(double phase, double x1, double c) {
        double position = phases.position(phase);
        int cell = phases.cell(position);
        double u = position - cell;
        double[] weights = {
            ((2 - u) * u - 1) * u / 2, ((3 * u - 5) * u * u + 2) / 2, ((4 - 3 * u) * u + 1) * u / 2, (u - 1) * u * u / 2
        };
        double[] slopes = {
            ((4 - 3 * u) * u - 1) / 2, (9 * u - 10) * u / 2, ((8 - 9 * u) * u + 1) / 2, (3 * u - 2) * u / 2
        };
        double value = 0;
        double byPhase = 0;
        double byX1 = 0;
        double byC = 0;
        for (int neighbour = 0; neighbour < weights.length; neighbour++) {
            int node = Math.max(0, Math.min(phases.size() - 1, cell - 1 + neighbour));
            double series = 0;
            double derivative = 0;
            double stretchSeries = 0;
            for (int term = TERMS - 1; term >= 0; term--) {
                derivative = derivative * c + series;
                series = series * c + meanTerms[term][node] + x1 * stretchTerms[term][node];
                stretchSeries = stretchSeries * c + stretchTerms[term][node];
            }
            value += weights[neighbour] * series;
            byPhase += slopes[neighbour] * series / phases.step();
            byX1 += weights[neighbour] * stretchSeries;
            byC += weights[neighbour] * derivative;
        }
        double colour = Math.exp(-LOG_PER_MAG * c * meanLaw);
        return new Flux(
                colour * value, colour * byPhase, colour * byX1, colour * (byC - LOG_PER_MAG * meanLaw * value));
    }

    /** The model's own variance at an epoch, over its flux squared. */
    double relativeVariance(double phase, double x1) {
        return addedVariance
                + model.errors.relativeVariance(
                        phase,
                        restWavelength,
                        x1,
                        Surface.linear(meanAverage, phases, phase),
                        Surface.linear(stretchAverage, phases, phase),
                        colourDispersion);
    }

    private static double between(double from, double to, double share) {
        return from + share * (to - from);
    }

    private static double[] sum(double weight, double[] first, double otherWeight, double[] other) {
        double[] values = new double[first.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = weight * first[i] + otherWeight * other[i];
        }
        return values;
    }

    private static void add(double[] sums, double weight, double[] values) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += weight * values[i];
        }
    }
}
