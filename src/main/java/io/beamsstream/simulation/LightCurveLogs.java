package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.SubsurveyNames;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.files.ObjectLightCurve;
import io.beamsstream.lightcurve.files.Visit;
import io.beamsstream.lightcurve.files.VisitLog;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.stat.descriptive.rank.Median;

/** Takes the supernovae out of real light curves, and leaves their visits. */
@Internal
public final class LightCurveLogs {
    /** A slope needs two epochs at each end of a band's range of flux. */
    private static final int FEWEST_EPOCHS = 4;

    /** Errors may hold more than photon noise, so no epoch is left with less of its variance than this. */
    private static final double LEAST_SKY_SHARE = 0.05;

    private record Channel(String subsurvey, String band) {}

    /** A line through the origin, by least squares. */
    private static final class Line {
        private double products;
        private double squares;

        void add(double x, double y) {
            products += x * y;
            squares += x * x;
        }

        double positiveSlope() {
            return products > 0 ? products / squares : 0;
        }
    }

    private final Salt3Fitter fitter;

    /** For each channel, the variance of an epoch against its flux. */
    private final Map<Channel, Line> photonNoise = new HashMap<>();

    private LightCurveLogs(Salt3Fitter fitter) {
        this.fitter = fitter;
    }

    /** It fits each light curve for its peak, on all cores. Every object must have epochs. */
    public static List<VisitLog> of(List<ObjectLightCurve> objects, Salt3Fitter fitter) {
        LightCurveLogs logs = new LightCurveLogs(fitter);
        objects.forEach(logs::measurePhotonNoise);
        return objects.parallelStream().map(logs::logOf).toList();
    }

    /** By the medians of the fainter and the brighter half of each band, since weather changes the variance far more. */
    private void measurePhotonNoise(ObjectLightCurve object) {
        inNanojansky(object).collect(Collectors.groupingBy(Epoch::band)).forEach((band, epochs) -> {
            Line line = photonNoise.computeIfAbsent(new Channel(subsurveyOf(object), band), unused -> new Line());
            if (epochs.size() >= FEWEST_EPOCHS) {
                List<Epoch> sorted = epochs.stream()
                        .sorted(Comparator.comparingDouble(Epoch::flux))
                        .toList();
                List<Epoch> faint = sorted.subList(0, sorted.size() / 2);
                List<Epoch> bright = sorted.subList(sorted.size() / 2, sorted.size());
                double faintVariance = Math.pow(median(faint, Epoch::fluxErr), 2);
                double brightVariance = Math.pow(median(bright, Epoch::fluxErr), 2);
                double scale = faintVariance + brightVariance;
                line.add(
                        (median(bright, Epoch::flux) - median(faint, Epoch::flux)) / scale,
                        (brightVariance - faintVariance) / scale);
            }
        });
    }

    private VisitLog logOf(ObjectLightCurve object) {
        String subsurvey = subsurveyOf(object);
        List<Visit> visits = inNanojansky(object)
                .map(epoch -> {
                    double perFlux = Objects.requireNonNull(photonNoise.get(new Channel(subsurvey, epoch.band())))
                            .positiveSlope();
                    double variance = epoch.fluxErr() * epoch.fluxErr();
                    double sky = Math.max(LEAST_SKY_SHARE * variance, variance - perFlux * Math.max(0, epoch.flux()));
                    return new Visit(epoch.mjd(), epoch.band(), sky, perFlux, 0);
                })
                .toList();
        return new VisitLog(
                subsurvey,
                object.z() > 0 ? object.z() : Double.NaN,
                peakOf(object.curve()),
                object.curve().mwebv(),
                visits);
    }

    /** A light curve that cannot be fitted counts too, since leaving it out would flatter the cadence. */
    private double peakOf(LightCurve curve) {
        try {
            if (curve.zHel() > 0 && curve.mwebv() >= 0) {
                return fitter.fit(curve).peakMjd();
            }
        } catch (FitFailure failure) {
            return clearestEpoch(curve);
        }
        return clearestEpoch(curve);
    }

    private static double clearestEpoch(LightCurve curve) {
        return Collections.max(curve.epochs(), Comparator.comparingDouble(epoch -> epoch.flux() / epoch.fluxErr()))
                .mjd();
    }

    /** An epoch that is repeated counts once, as in a fit. */
    private Stream<Epoch> inNanojansky(ObjectLightCurve object) {
        return object.curve().epochs().stream().distinct().map(epoch -> {
            double unit = Visit.fluxOf(
                    epoch.zp() + Objects.requireNonNullElse(fitter.calibration().abOffset(epoch.band()), 0.0));
            return new Epoch(epoch.mjd(), epoch.band(), unit * epoch.flux(), unit * epoch.fluxErr(), Visit.ZERO_POINT);
        });
    }

    private static String subsurveyOf(ObjectLightCurve object) {
        return object.others().entrySet().stream()
                .filter(cell -> cell.getKey().equalsIgnoreCase("subsurvey"))
                .map(cell -> SubsurveyNames.of(cell.getValue()))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse(object.object().survey());
    }

    private static double median(List<Epoch> epochs, ToDoubleFunction<Epoch> quantity) {
        return new Median().evaluate(epochs.stream().mapToDouble(quantity).toArray());
    }
}
