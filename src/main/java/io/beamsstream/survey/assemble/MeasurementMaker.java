package io.beamsstream.survey.assemble;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.lightcurve.CurvePicture;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.LightCurveFit;
import io.beamsstream.lightcurve.PlacedFit;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Lack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides whether what has been observed of an object makes a detection, and fits its light curve if it might. */
final class MeasurementMaker {
    private static final int MIN_EPOCHS = 5;

    /** The numbers that go into a detection as they were observed. */
    static final List<Field> PASSED_ON = MergedObservations.PLAIN.values().stream()
            .flatMap(List::stream)
            .filter(Field.NUMBERS::contains)
            .toList();

    /**
     * A measurement, or what stands in its way.
     *
     * @param reason why a fit failed or is not used; otherwise empty
     * @param picture draws the light curve, if one was fitted
     */
    record Result(
            KnownObject known,
            @Nullable Measurement measurement,
            int lacks,
            String reason,
            @Nullable Function<ObjectId, ObjectNode> picture) {
        Result(KnownObject known, @Nullable Measurement measurement, int lacks, String reason) {
            this(known, measurement, lacks, reason, null);
        }

        Result withheld(Lack lack, String why) {
            return new Result(known, null, lack.bit, why);
        }
    }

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
                | (isClassified(observed) ? 0 : Lack.CLASSIFICATION.bit)
                | (needsFit ? lacksForFit(observed) : 0);
    }

    Result assess(String survey, KnownObject known) {
        MergedObservations observed = known.observed();
        MergedObservations.Fact redshift = observed.fact(MergedObservations.REDSHIFT);
        if (lacks(observed) != 0 || redshift == null) {
            return new Result(known, null, lacks(observed), "");
        }
        MergedObservations.Fact position = observed.fact(MergedObservations.POSITION);
        double z = redshift.get("z");
        double zHel = redshift.has("heliocentric") ? z : redshift.get("zHel");
        if (position != null && redshift.has("heliocentric")) {
            z = CmbFrame.fromHeliocentric(zHel, position.get("ra"), position.get("dec"));
        } else if (Double.isNaN(zHel) || CmbFrame.contradict(z, zHel)) {
            zHel = position == null ? z : CmbFrame.toHeliocentric(z, position.get("ra"), position.get("dec"));
        }
        MergedObservations.Fact distance = observed.fact(MergedObservations.DISTANCE);
        if (distance == null) {
            HostRedshift host = spec.fitRedshift() && redshift.has("photometric")
                    ? HostRedshift.of(redshift.get("z"), redshift.get("zErr"), observed.redshiftQuantiles())
                            .stretched((1 + z) / (1 + redshift.get("z")))
                    : null;
            return fit(survey, known, z, zHel, host);
        }
        // A stated distance never waits for a fit, but a good one goes with it.
        Result fitted = lacksForFit(observed) == 0 ? fit(survey, known, z, zHel, null) : null;
        return fitted != null && fitted.measurement != null
                ? fitted
                : new Result(known, measurement(known, distance.mjd(), z, redshift.get("zErr"), zHel, Map.of()), 0, "");
    }

    private boolean isClassified(MergedObservations observed) {
        return spec.classifiers().optional()
                || observed.has(Field.CONFIRMED)
                || observed.classification(spec.classifiers()).isPresent();
    }

    private int lacksForFit(MergedObservations observed) {
        return (Double.isNaN(dust(observed)) ? Lack.DUST.bit : 0)
                | (observed.epochs().size() < MIN_EPOCHS ? Lack.PHOTOMETRY.bit : 0);
    }

    /** @param host null to take the redshift as it is stated */
    private Result fit(String survey, KnownObject known, double z, double zHel, @Nullable HostRedshift host) {
        MergedObservations observed = known.observed();
        try {
            List<Epoch> epochs = observed.photometry().epochsOnce().stream()
                    .map(epoch -> new Epoch(epoch.mjd(), epoch.band(), epoch.flux(), epoch.fluxErr(), epoch.zp()))
                    .toList();
            double zErr = Objects.requireNonNull(observed.fact(MergedObservations.REDSHIFT))
                    .get("zErr");
            LightCurve curve = new LightCurve(zHel, dust(observed), epochs, survey, Double.NaN);
            PlacedFit placed = spec.fitter().fit(curve, z, zErr, host);
            LightCurveFit fit = placed.fit();
            epochs.stream()
                    .map(Epoch::band)
                    .distinct()
                    .filter(band -> spec.fitter().rules().takes(survey, band))
                    .forEach(band -> spec.fitter().checkCalibrated(survey, band, warnings));
            Map<String, Double> ofFit = Map.of(
                    "FITPROB",
                    fit.probability(),
                    "FITCHI2",
                    fit.chiSquared(),
                    "NDOF",
                    (double) fit.degreesOfFreedom(),
                    "PKMJDERR",
                    fit.peakMjdErr(),
                    "MWEBV",
                    fit.mwebv());
            String failed = spec.fitter().rules().quality().failedBy(fit);
            return failed == null
                    ? new Result(
                            known,
                            measurement(known, fit.peakMjd(), placed.z(), placed.zErr(), placed.zHel(), ofFit)
                                    .with(fit.salt())
                                    .with(fit.shifts())
                                    .with(placed.overRedshift()),
                            0,
                            "",
                            object -> CurvePicture.of(object, spec.fitter(), curve, placed))
                    : new Result(known, null, Lack.QUALITY.bit, "it " + failed);
        } catch (FitFailure failure) {
            return new Result(known, null, Lack.FIT.bit, String.valueOf(failure.getMessage()));
        } catch (IllegalArgumentException noBandpass) {
            warnings.accept(String.valueOf(noBandpass.getMessage()));
            return new Result(
                    known, null, Lack.BANDPASS.bit, "one of its bands has no bandpass file, and the log names it");
        }
    }

    private double dust(MergedObservations observed) {
        return observed.has(Field.MWEBV) ? observed.value(Field.MWEBV) : spec.defaultMwebv();
    }

    private Measurement measurement(
            KnownObject known, double mjd, double z, double zErr, double zHel, Map<String, Double> ofFit) {
        MergedObservations observed = known.observed();
        MergedObservations.Fact distance = observed.fact(MergedObservations.DISTANCE);
        Optional<MergedObservations.Verdict> verdict = observed.classification(spec.classifiers());
        Map<String, Object> extras = new HashMap<>(known.extraFields());
        extras.putAll(ofFit);
        verdict.filter(named -> !named.classifier().isEmpty())
                .ifPresent(named -> extras.put(Field.CLASSIFIER.toString(), named.classifier()));
        return Measurement.of(
                        field -> PASSED_ON.contains(field) && field.admits(observed.value(field))
                                ? observed.value(field)
                                : Double.NaN,
                        observed.confirmation(),
                        Extras.ofAny(extras),
                        observed.text(Field.SUBSURVEY),
                        Shifts.NONE,
                        null)
                .with(Field.MJD, distance == null ? mjd : distance.mjd())
                .with(Field.P_IA, verdict.map(MergedObservations.Verdict::pIa).orElse(Double.NaN))
                .with(Field.Z, z)
                .with(Field.Z_ERR, zErr)
                .with(Field.Z_HEL, zHel);
    }
}
