package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.lightcurve.band.Bandpass;
import io.beamsstream.lightcurve.band.Bandpasses;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.lightcurve.salt.SaltModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fits light curves with a SALT3 or SALT2 model, and needs no hint of the peak. A fit does not depend on the order of the epochs, and
 * any number of threads may share one fitter. Files that are missing or unreadable raise {@link IllegalArgumentException}.
 */
public final class Salt3Fitter {

    final SaltModel model;

    private final Calibration calibration;
    final BandGrid grid;
    final ShiftMaker shifts;
    final FitRules rules;
    private final Bandpasses bandpasses;
    private final Field.Range wavelengths;

    public Salt3Fitter(Path modelFolder, Path bandpassFolder) {
        this(modelFolder, new Bandpasses(bandpassFolder, List.of()), Calibration.NONE, FitRules.USUAL);
    }

    /** Its fits have shifts. */
    @Internal
    public Salt3Fitter(Path modelFolder, Bandpasses bandpasses, Calibration calibration, FitRules rules) {
        this.bandpasses = bandpasses;
        this.calibration = calibration;
        this.rules = rules;
        model = new SaltModel(modelFolder, rules.dustLaw());
        wavelengths = rules.wavelengthsFor(model);
        grid = new BandGrid(model);
        shifts = new ShiftMaker(calibration, model, bandpasses);
        calibration.bands().keySet().stream()
                .filter(band -> !bandpasses.anyKcorHas(band))
                .forEach(this::requireBand);
    }

    @Internal
    public Bandpasses bandpasses() {
        return bandpasses;
    }

    @Internal
    public FitRules rules() {
        return rules;
    }

    /** Names the settings of its models that it does not apply. */
    @Internal
    public void checkModels(Consumer<String> warnings) {
        shifts.models().forEach(each -> each.warnOfUnused(warnings));
    }

    @Internal
    public Calibration calibration() {
        return calibration;
    }

    /** Loads a survey's band, and says so if its calibration may not be the one that was meant. */
    @Internal
    public void checkCalibrated(String survey, String band, Consumer<String> warnings) {
        Bandpass bandpass = bandpasses.find(survey, band);
        bandpasses.checkSurvey(survey, band, warnings);
        shifts.models().forEach(each -> each.checkShifts(bandpass, survey, warnings));
        if (calibration.leavesOut(band)) {
            warnings.accept("the calibration does not list the band " + UserText.quote(band)
                    + ", so it is taken to have no error");
        }
    }

    /** Loads a band, so that a missing one is found before the fitting starts. */
    public void requireBand(String band) {
        bandpass("", band);
    }

    public LightCurveFit fit(LightCurve curve) throws FitFailure {
        List<Point> points = points(curve, band -> new BandModel(model, band, curve.zHel(), curve.mwebv()));
        return fromBestPeak(points, curve, Function.identity(), start -> {
            CurveFit fit = new CurveFit(points, curve, rules, start);
            CurveFit.Settled settled = fit.settle();
            return fit.describe(
                    settled, model.reportedAmplitude, shifts.of(curve, settled.used(), settled.best(), null));
        });
    }

    /**
     * Fits over redshift too, if there is a host's photometric redshift.
     *
     * @param z and {@code zErr} as stated. The curve has the same redshift in the heliocentric frame
     */
    @Internal
    public PlacedFit fit(LightCurve curve, double z, double zErr, @Nullable HostRedshift host) throws FitFailure {
        return host == null
                ? new PlacedFit(fit(curve), z, zErr, curve.zHel(), null)
                : new RedshiftScanner(this, curve, host).fit();
    }

    interface Attempt<R> {
        R from(TrialParameters start) throws FitFailure;
    }

    /**
     * The fit from our own search for the peak, unless somebody else's guess gives a better one. A good fit at their guess wins
     * over a good one elsewhere, since they know which transient they mean.
     */
    <R> R fromBestPeak(List<Point> points, LightCurve curve, Function<R, LightCurveFit> fitOf, Attempt<R> attempt)
            throws FitFailure {
        Optional<TrialParameters> guess = Double.isNaN(curve.peakGuess())
                ? Optional.empty()
                : PeakSearch.at(points, curve.zHel(), curve.peakGuess());
        List<TrialParameters> starts = new ArrayList<>(PeakSearch.candidates(points, curve.zHel()));
        guess.ifPresent(starts::add);
        R own = firstToSucceed(starts, attempt);
        LightCurveFit fit = fitOf.apply(own);
        if (guess.isEmpty()
                || (rules.quality().failedBy(fit) == null
                        && Math.abs(fit.peakMjd() - curve.peakGuess()) < PeakSearch.SEPARATION * (1 + curve.zHel()))) {
            return own;
        }
        try {
            R theirs = attempt.from(guess.get());
            return rules.quality().failedBy(fitOf.apply(theirs)) == null ? theirs : own;
        } catch (FitFailure noBetter) {
            return own;
        }
    }

    /** If none does, it throws the first one's failure. */
    private static <R> R firstToSucceed(List<TrialParameters> starts, Attempt<R> attempt) throws FitFailure {
        FitFailure first = null;
        for (TrialParameters start : starts) {
            try {
                return attempt.from(start);
            } catch (FitFailure failure) {
                first = first == null ? failure : first;
            }
        }
        throw first != null ? first : new FitFailure("no transient stands out of the noise");
    }

    List<Point> points(LightCurve curve, Function<Bandpass, BandModel> models) throws FitFailure {
        Map<String, Optional<BandModel>> bands = new HashMap<>();
        double floor =
                BandModel.LOG_PER_MAG * rules.errorFloors().of(curve.survey()).orElse(0.0);
        List<Point> points = new ArrayList<>();
        Comparator<Epoch> order = Comparator.comparingDouble(Epoch::mjd)
                .thenComparing(Epoch::band)
                .thenComparingDouble(Epoch::flux)
                .thenComparingDouble(Epoch::fluxErr);
        for (Epoch epoch : curve.epochs().stream().distinct().sorted(order).toList()) {
            Optional<BandModel> band = bands.computeIfAbsent(
                    epoch.band(),
                    name -> Optional.of(name)
                            .filter(unused -> rules.takes(curve.survey(), name))
                            .map(unused -> bandpass(curve.survey(), name))
                            .filter(bandpass -> isFitted(bandpass, curve.zHel()))
                            .map(models));
            if (band.isPresent()) {
                double unit = unitOf(epoch);
                double error = floor == 0 ? epoch.fluxErr() : Math.hypot(epoch.fluxErr(), floor * epoch.flux());
                points.add(new Point(epoch.mjd(), epoch.band(), band.get(), unit * epoch.flux(), unit * error));
            }
        }
        if (points.isEmpty()) {
            throw new FitFailure("it has no epoch in a band between %s and %s Å at rest"
                    .formatted(QualityCuts.plain(wavelengths.least()), QualityCuts.plain(wavelengths.greatest())));
        }
        return points;
    }

    /** What makes an epoch's flux relative to magnitude zero. */
    double unitOf(Epoch epoch) {
        return Math.pow(10, -0.4 * (epoch.zp() + Objects.requireNonNullElse(calibration.abOffset(epoch.band()), 0.0)));
    }

    boolean isFitted(Bandpass bandpass, double zHel) {
        return wavelengths.contains(bandpass.meanWavelength / (1 + zHel));
    }

    Bandpass bandpass(String survey, String band) {
        return model.asTrained(bandpasses.find(survey, band), survey);
    }
}
