package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.grid.DataFiles;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fits light curves with a SALT3 model, given no hint of the peak. A fit does not depend on the order of the epochs, and
 * any number of threads may share one fitter. Files that are missing or unreadable raise {@link IllegalArgumentException}.
 */
public final class Salt3Fitter {
    /** Bands whose mean rest wavelength, in Å, lies outside this range are left out: the model is poorly trained there. */
    private static final double BLUEST = 3500;

    private static final double REDDEST = 8000;

    private static final List<String> EXTENSIONS = List.of(".dat", ".txt", "");

    final Salt3Model model;

    private final Calibration calibration;
    final BandGrid grid;
    final ShiftMaker shifts;
    private final Path bandpassFolder;
    private final Map<String, Bandpass> bandpasses = new ConcurrentHashMap<>();

    public Salt3Fitter(Path modelFolder, Path bandpassFolder) {
        this(modelFolder, bandpassFolder, Calibration.NONE);
    }

    /** Its fits have shifts. */
    @Internal
    public Salt3Fitter(Path modelFolder, Path bandpassFolder, Calibration calibration) {
        if (!Files.isDirectory(bandpassFolder)) {
            throw new IllegalArgumentException(
                    bandpassFolder + ": there is no such bandpass folder. docs/light-curves.md says where to get one");
        }
        this.bandpassFolder = bandpassFolder;
        this.calibration = calibration;
        model = new Salt3Model(modelFolder);
        grid = new BandGrid(model);
        shifts = new ShiftMaker(calibration, model);
        calibration.bands().keySet().forEach(this::requireBand);
    }

    @Internal
    public Calibration calibration() {
        return calibration;
    }

    /** Says so if a band has no errors in the calibration while others do. */
    @Internal
    public void checkCalibrated(String band, Consumer<String> warnings) {
        if (calibration.leavesOut(band)) {
            warnings.accept("the calibration does not list the band " + UserText.quote(band)
                    + ", so it is taken to have no error");
        }
    }

    /** Loads a band, so that a missing one is found before the fitting starts. */
    public void requireBand(String band) {
        bandpass(band);
    }

    public LightCurveFit fit(LightCurve curve) throws FitFailure {
        List<Point> points = points(curve, band -> new BandModel(model, band, curve.zHel(), curve.mwebv()));
        return fromBestPeak(points, curve.zHel(), start -> {
            CurveFit fit = new CurveFit(points, curve, start);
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

    /** The first attempt that succeeds, or else the first one's failure. */
    <R> R fromBestPeak(List<Point> points, double zHel, Attempt<R> attempt) throws FitFailure {
        FitFailure first = null;
        for (TrialParameters start : PeakSearch.candidates(points, zHel)) {
            try {
                return attempt.from(start);
            } catch (FitFailure failure) {
                first = first == null ? failure : first;
            }
        }
        throw first != null ? first : new FitFailure("no transient stands out of the noise");
    }

    List<Point> points(LightCurve curve, Function<Bandpass, BandModel> models) throws FitFailure {
        Map<String, BandModel> bands = new HashMap<>();
        List<Point> points = new ArrayList<>();
        Comparator<Epoch> order = Comparator.comparingDouble(Epoch::mjd)
                .thenComparing(Epoch::band)
                .thenComparingDouble(Epoch::flux)
                .thenComparingDouble(Epoch::fluxErr);
        for (Epoch epoch : curve.epochs().stream().distinct().sorted(order).toList()) {
            Bandpass bandpass = bandpass(epoch.band());
            if (isFitted(bandpass, curve.zHel())) {
                BandModel band = bands.computeIfAbsent(epoch.band(), unused -> models.apply(bandpass));
                double unit = Math.pow(
                        10, -0.4 * (epoch.zp() + Objects.requireNonNullElse(calibration.abOffset(epoch.band()), 0.0)));
                points.add(new Point(epoch.mjd(), band, unit * epoch.flux(), unit * epoch.fluxErr()));
            }
        }
        if (points.isEmpty()) {
            throw new FitFailure("it has no epoch in a band between 3500 and 8000 Å at rest");
        }
        return points;
    }

    static boolean isFitted(Bandpass bandpass, double zHel) {
        double restWavelength = bandpass.meanWavelength / (1 + zHel);
        return restWavelength >= BLUEST && restWavelength <= REDDEST;
    }

    Bandpass bandpass(String band) {
        return bandpasses.computeIfAbsent(band, this::load);
    }

    /** A band's name comes with the data, so it must not be able to name a file outside the folder. */
    private Bandpass load(String band) {
        for (String extension : band.matches("[A-Za-z0-9][\\w.+-]{0,99}") ? EXTENSIONS : List.<String>of()) {
            Path file = DataFiles.find(bandpassFolder, band + extension);
            if (file != null) {
                return Bandpass.read(band, file);
            }
        }
        throw new IllegalArgumentException(
                "%s has no file for the band %s. Add one with that name and .dat; docs/light-curves.md says where to get it"
                        .formatted(bandpassFolder, UserText.quote(band)));
    }
}
