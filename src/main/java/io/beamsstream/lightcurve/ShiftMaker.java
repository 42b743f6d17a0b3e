package io.beamsstream.lightcurve;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.lightcurve.band.Bandpass;
import io.beamsstream.lightcurve.band.Bandpasses;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.salt.SaltModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * How a finished fit moves under each systematic of a calibration: always as a fit with that one sigma added to its
 * inputs would differ. Bands and dust take one solution of the fit's normal equations. Another model takes a refit of
 * the same epochs.
 */
final class ShiftMaker {
    private static final double MAG_PER_LOG = 2.5 / Math.log(10);

    private final Calibration calibration;
    private final SaltModel model;
    private final Map<String, SaltModel> alternatives = new TreeMap<>();
    private final Bandpasses bandpasses;
    private final Map<Bandpass, Bandpass> reddened = new ConcurrentHashMap<>();

    /**
     * How a fitted redshift answers to its inputs.
     *
     * @param toFluxes each flux's derivative by redshift, times the redshift's variance
     * @param toHost its move if the host's moves by 1 + z
     */
    record Redshift(ToDoubleFunction<Point> toFluxes, double toHost) {}

    ShiftMaker(Calibration calibration, SaltModel model, Bandpasses bandpasses) {
        this.bandpasses = bandpasses;
        this.calibration = calibration;
        this.model = model;
        calibration
                .models()
                .forEach((name, other) -> alternatives.put(name, new SaltModel(other.folder(), model.dust)));
    }

    /** The fitter's own, and the alternatives. */
    List<SaltModel> models() {
        return Stream.concat(Stream.of(model), alternatives.values().stream()).toList();
    }

    /** The shifts of mB, x1 and c are at a fixed redshift, whether or not that was fitted. */
    Shifts of(LightCurve curve, List<Point> points, TrialParameters fitted, @Nullable Redshift redshift)
            throws FitFailure {
        if (calibration.systematics().isEmpty()) {
            return Shifts.NONE;
        }
        Map<Shifts.Key, Double> shifts = new TreeMap<>();
        FitRound round = new FitRound(points, curve.zHel(), fitted, false);
        Map<String, ToDoubleFunction<Point>> changes = fluxChanges(curve, points, fitted);
        for (Map.Entry<String, ToDoubleFunction<Point>> change : changes.entrySet()) {
            put(change.getKey(), round.response(change.getValue()), shifts);
        }
        // The fitter's own model is refitted in the same way, so that a model which is no different gives exactly zero.
        double[] nominal = alternatives.isEmpty() ? new double[0] : refit(model, points, curve, fitted);
        for (Map.Entry<String, SaltModel> alternative : alternatives.entrySet()) {
            String name = Calibration.modelNamed(alternative.getKey());
            double scale = Objects.requireNonNull(calibration.models().get(alternative.getKey()))
                    .scale();
            UnaryOperator<Point> seen = remodelled(alternative.getValue(), curve, curve.mwebv());
            double[] other =
                    refit(alternative.getValue(), points.stream().map(seen).toList(), curve, fitted);
            put(name, MathArrays.scale(scale, MathArrays.ebeSubtract(other, nominal)), shifts);
            changes.put(
                    name,
                    point -> scale * (fitted.flux(point, curve.zHel()) - fitted.flux(seen.apply(point), curve.zHel())));
        }
        if (redshift != null) {
            for (Map.Entry<String, ToDoubleFunction<Point>> change : changes.entrySet()) {
                shifts.put(
                        new Shifts.Key(change.getKey(), Shifts.Quantity.Z),
                        round.overlap(redshift.toFluxes, change.getValue()));
            }
            shifts.put(
                    new Shifts.Key(Calibration.PHOTO_Z, Shifts.Quantity.Z), calibration.photoZBias() * redshift.toHost);
        }
        try {
            return Shifts.of(calibration.correlations().mix(shifts));
        } catch (InvalidDetectionException e) {
            throw new FitFailure("its " + e.fault());
        }
    }

    /** For each systematic of bands and dust, the change in the measured fluxes that it is the same as. */
    private Map<String, ToDoubleFunction<Point>> fluxChanges(
            LightCurve curve, List<Point> points, TrialParameters fitted) {
        Map<String, ToDoubleFunction<Point>> changes = new TreeMap<>();
        ToDoubleFunction<Point> flux = point -> fitted.flux(point, curve.zHel());
        Map<String, BandModel> bands = new TreeMap<>();
        points.forEach(point -> bands.put(point.name(), point.band()));
        for (Map.Entry<String, BandModel> named : bands.entrySet()) {
            String name = named.getKey();
            BandModel band = named.getValue();
            Calibration.Band errors = calibration.bands().get(name);
            if (errors != null && errors.zeroPoint() > 0) {
                double change = -errors.zeroPoint() / MAG_PER_LOG;
                changes.put(
                        Calibration.zeroPointOf(name),
                        point -> point.band().equals(band) ? change * flux.applyAsDouble(point) : 0);
            }
            if (errors != null && errors.wavelength() > 0) {
                Bandpass moved = reddened.computeIfAbsent(band.bandpass, own -> own.shifted(errors.wavelength(), 0));
                BandModel other = new BandModel(model, moved, curve.zHel(), curve.mwebv());
                changes.put(
                        Calibration.wavelengthOf(name),
                        point -> point.band().equals(band)
                                ? flux.applyAsDouble(point) - flux.applyAsDouble(point.through(other))
                                : 0);
            }
        }
        if (calibration.dustScale() * curve.mwebv() > 0) {
            UnaryOperator<Point> dustier = remodelled(model, curve, curve.mwebv() * (1 + calibration.dustScale()));
            changes.put(
                    Calibration.DUST, point -> flux.applyAsDouble(point) - flux.applyAsDouble(dustier.apply(point)));
        }
        return changes;
    }

    /** The second round has the weights of the new model's own fit. The amplitude is as that model reports it. */
    private static double[] refit(SaltModel of, List<Point> points, LightCurve curve, TrialParameters start)
            throws FitFailure {
        TrialParameters rough = new FitRound(points, curve.zHel(), start, false).minimise();
        TrialParameters best = new FitRound(points, curve.zHel(), rough, false).minimiseExactly();
        return new double[] {best.peakMjd(), best.logAmplitude() + Math.log(of.reportedAmplitude), best.x1(), best.c()};
    }

    private UnaryOperator<Point> remodelled(SaltModel other, LightCurve curve, double mwebv) {
        Map<String, BandModel> bands = new HashMap<>();
        return point -> point.through(bands.computeIfAbsent(
                point.name(),
                name -> new BandModel(
                        other,
                        other.asTrained(bandpasses.find(curve.survey(), name), curve.survey()),
                        curve.zHel(),
                        mwebv)));
    }

    /** The change is in the order of a {@link TrialParameters}. */
    private static void put(String systematic, double[] change, Map<Shifts.Key, Double> shifts) {
        shifts.put(new Shifts.Key(systematic, Shifts.Quantity.MB), -MAG_PER_LOG * change[1]);
        shifts.put(new Shifts.Key(systematic, Shifts.Quantity.X1), change[2]);
        shifts.put(new Shifts.Key(systematic, Shifts.Quantity.C), change[3]);
    }
}
