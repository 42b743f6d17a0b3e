package io.beamsstream.survey.assemble;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.LightCurveFit;
import io.beamsstream.lightcurve.PlacedFit;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Lack;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides whether what has been observed of an object makes a detection, and fits its light curve if it might. */
final class MeasurementMaker {
    private static final int MIN_EPOCHS = 5;

    /** A change in a fitted value below this share of its error is not worth a revision, nor is one in the error itself. */
    private static final double MATERIAL = 0.02;

    /** Three km/s, a hundredth of a peculiar velocity. */
    private static final double MATERIAL_REDSHIFT = 1e-5;

    /** Half a millimagnitude. A fit that has not moved changes its shifts by this much only under a new calibration. */
    private static final double MATERIAL_SHIFT = 5e-4;

    /** The numbers that go into a detection as they were observed. */
    private static final List<Field> PASSED_ON = MergedObservations.PLAIN.values().stream()
            .flatMap(List::stream)
            .filter(Field.NUMBERS::contains)
            .toList();

    /** A measurement, or what stands in its way. */
    record Result(@Nullable Measurement measurement, int lacks) {}

    private final AssemblySpec spec;
    private final Consumer<String> warnings;

    MeasurementMaker(AssemblySpec spec, Consumer<String> warnings) {
        this.spec = spec;
        this.warnings = warnings;
    }

    /** What can be seen to be missing without a fit. */
    int lacks(MergedObservations observed) {
        MergedObservations.Fact redshift = observed.fact(MergedObservations.REDSHIFT);
        boolean needsFit = observed.fact(MergedObservations.DISTANCE) == null;
        // A stated distance cannot be fitted over redshift, so the wider limit of such fits is not for it.
        double maxError = spec.fitRedshift() && !needsFit
                ? Math.min(spec.maxPhotoZError(), AssemblySpec.MAX_UNFITTED_PHOTO_Z_ERROR)
                : spec.maxPhotoZError();
        boolean usable = redshift != null
                && (!redshift.has("photometric")
                        || (redshift.get("zErr") < maxError && redshift.get("zErr") >= HostRedshift.NARROWEST));
        return (usable ? 0 : Lack.REDSHIFT.bit)
                | (redshift != null
                                && redshift.has("heliocentric")
                                && observed.fact(MergedObservations.POSITION) == null
                        ? Lack.POSITION.bit
                        : 0)
                | (!observed.has(Field.P_IA) && !observed.has(Field.CONFIRMED) ? Lack.CLASSIFICATION.bit : 0)
                | (needsFit ? lacksForFit(observed) : 0);
    }

    Result assess(MergedObservations observed) {
        MergedObservations.Fact redshift = observed.fact(MergedObservations.REDSHIFT);
        if (lacks(observed) != 0 || redshift == null) {
            return new Result(null, lacks(observed));
        }
        MergedObservations.Fact position = observed.fact(MergedObservations.POSITION);
        double z = redshift.get("z");
        double zHel = redshift.has("heliocentric") ? z : redshift.get("zHel");
        if (position != null && redshift.has("heliocentric")) {
            z = CmbFrame.fromHeliocentric(zHel, position.get("ra"), position.get("dec"));
        } else if (Double.isNaN(zHel)) {
            zHel = position == null ? z : CmbFrame.toHeliocentric(z, position.get("ra"), position.get("dec"));
        }
        MergedObservations.Fact distance = observed.fact(MergedObservations.DISTANCE);
        if (distance == null) {
            HostRedshift host = spec.fitRedshift() && redshift.has("photometric")
                    ? HostRedshift.of(redshift.get("z"), redshift.get("zErr"), observed.redshiftQuantiles())
                            .stretched((1 + z) / (1 + redshift.get("z")))
                    : null;
            return fit(observed, z, zHel, host);
        }
        // A stated distance never waits for a fit, but a good one goes with it.
        Measurement fitted =
                lacksForFit(observed) == 0 ? fit(observed, z, zHel, null).measurement() : null;
        return new Result(
                fitted != null
                        ? fitted
                        : measurement(observed, distance.mjd(), z, redshift.get("zErr"), zHel, Extras.NONE),
                0);
    }

    private int lacksForFit(MergedObservations observed) {
        return (Double.isNaN(dust(observed)) ? Lack.DUST.bit : 0)
                | (observed.epochs().size() < MIN_EPOCHS ? Lack.PHOTOMETRY.bit : 0);
    }

    /** @param host null to take the redshift as it is stated */
    private Result fit(MergedObservations observed, double z, double zHel, @Nullable HostRedshift host) {
        try {
            List<Epoch> epochs = observed.epochs().stream()
                    .map(epoch -> new Epoch(epoch.mjd(), epoch.band(), epoch.flux(), epoch.fluxErr(), epoch.zp()))
                    .toList();
            double zErr = Objects.requireNonNull(observed.fact(MergedObservations.REDSHIFT))
                    .get("zErr");
            PlacedFit placed = spec.fitter().fit(new LightCurve(zHel, dust(observed), epochs), z, zErr, host);
            LightCurveFit fit = placed.fit();
            epochs.stream()
                    .map(Epoch::band)
                    .distinct()
                    .forEach(band -> spec.fitter().checkCalibrated(band, warnings));
            Extras extras = Extras.of(Map.of(
                    "FITPROB",
                    fit.probability(),
                    "FITCHI2",
                    fit.chiSquared(),
                    "NDOF",
                    (double) fit.degreesOfFreedom(),
                    "PKMJDERR",
                    fit.peakMjdErr(),
                    "MWEBV",
                    fit.mwebv()));
            return fit.failedQualityCut() == null
                    ? new Result(
                            measurement(observed, fit.peakMjd(), placed.z(), placed.zErr(), placed.zHel(), extras)
                                    .with(fit.salt())
                                    .with(fit.shifts())
                                    .with(placed.overRedshift()),
                            0)
                    : new Result(null, Lack.QUALITY.bit);
        } catch (FitFailure failure) {
            return new Result(null, Lack.FIT.bit);
        } catch (IllegalArgumentException noBandpass) {
            warnings.accept(String.valueOf(noBandpass.getMessage()));
            return new Result(null, Lack.BANDPASS.bit);
        }
    }

    static boolean differMaterially(Measurement a, Measurement b) {
        SaltFit one = a.salt();
        SaltFit other = b.salt();
        boolean fitMoved = (one == null || other == null)
                ? (one == null) != (other == null)
                : moved(one.x0(), one.x0Err(), other.x0(), other.x0Err())
                        || moved(one.x1(), one.x1Err(), other.x1(), other.x1Err())
                        || moved(one.c(), one.cErr(), other.c(), other.cErr());
        return fitMoved
                || moved(a.shifts(), b.shifts())
                || PASSED_ON.stream().anyMatch(field -> moved(field, a.get(field), b.get(field)))
                || !a.subsurvey().equals(b.subsurvey())
                || redshiftMoved(a, b)
                || a.confirmed() != b.confirmed();
    }

    private static boolean redshiftMoved(Measurement a, Measurement b) {
        RedshiftFit one = a.redshiftFit();
        RedshiftFit other = b.redshiftFit();
        if ((one == null) != (other == null) || Math.abs(a.statedZ() - b.statedZ()) > MATERIAL_REDSHIFT) {
            return true;
        }
        return one == null || other == null
                ? Double.compare(a.zErr(), b.zErr()) != 0
                : moved(a.z(), a.zErr(), b.z(), b.zErr()) || moved(one.mean(), one.sd(), other.mean(), other.sd());
    }

    private static boolean moved(Field field, double value, double newValue) {
        return Double.isNaN(value) != Double.isNaN(newValue) || Math.abs(newValue - value) > field.material();
    }

    private static boolean moved(double value, double error, double newValue, double newError) {
        return Math.abs(newValue - value) > MATERIAL * error || Math.abs(newError - error) > MATERIAL * error;
    }

    private static boolean moved(Shifts before, Shifts after) {
        Map<Shifts.Key, Double> changes = before.asMap();
        after.asMap().forEach((key, shift) -> changes.merge(key, -shift, Double::sum));
        return !before.systematics().equals(after.systematics())
                || changes.values().stream().anyMatch(change -> Math.abs(change) > MATERIAL_SHIFT);
    }

    private double dust(MergedObservations observed) {
        return observed.has(Field.MWEBV) ? observed.value(Field.MWEBV) : spec.defaultMwebv();
    }

    private static Measurement measurement(
            MergedObservations observed, double mjd, double z, double zErr, double zHel, Extras extras) {
        MergedObservations.Fact distance = observed.fact(MergedObservations.DISTANCE);
        double confirmed = observed.value(Field.CONFIRMED);
        return Measurement.of(
                        field -> PASSED_ON.contains(field) && field.admits(observed.value(field))
                                ? observed.value(field)
                                : Double.NaN,
                        Double.isNaN(confirmed)
                                ? Confirmation.UNCONFIRMED
                                : confirmed == 1 ? Confirmation.IA : Confirmation.NON_IA,
                        extras,
                        observed.text(Field.SUBSURVEY),
                        Shifts.NONE,
                        null)
                .with(Field.MJD, distance == null ? mjd : distance.mjd())
                .with(Field.Z, z)
                .with(Field.Z_ERR, zErr)
                .with(Field.Z_HEL, zHel);
    }
}
