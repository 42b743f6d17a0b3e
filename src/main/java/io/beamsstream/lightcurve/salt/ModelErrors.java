package io.beamsstream.lightcurve.salt;

import io.beamsstream.Internal;
import io.beamsstream.lightcurve.grid.Curve;
import io.beamsstream.lightcurve.grid.Surface;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How far a real supernova may be from the model: at each epoch, and in all of a band's epochs together. */
@Internal
public final class ModelErrors {
    private static final double LOG_PER_MAG = 0.4 * Math.log(10);

    /** Where the templates cross zero, the relative error would be infinite. */
    private static final double MAX_RELATIVE_VARIANCE = 100;

    /** What SALT2's own fitter takes where the maps give a negative variance. */
    private static final double SALT2_IF_NEGATIVE = 1e-4;

    /** A relative error that is added within a range of wavelengths. */
    private record Extra(double error, double bluest, double reddest) {
        static Extra of(ModelInfo info, String key) {
            return new Extra(LOG_PER_MAG * info.number(key, 0, 0), info.number(key, 1, 0), info.number(key, 2, 0));
        }

        double variance(double wavelength) {
            return wavelength >= bluest && wavelength <= reddest ? error * error : 0;
        }
    }

    private final Surface meanVariance;
    private final Surface stretchVariance;
    private final Surface covariance;

    /** SALT2's maps are relative to the mean template, and have this scale. Null for SALT3, whose maps are in flux. */
    private final @Nullable Surface scale;

    private final Curve colourDispersion;
    private final double mostDispersion;
    private final boolean usesMaps;
    private final double floor;
    private final Extra observed;
    private final Extra atRest;

    /** @param files finds a file by its name, less the model's prefix */
    ModelErrors(ModelInfo info, boolean salt2, Function<String, Path> files) {
        String kind = salt2 ? "lc_relative_" : "lc_";
        colourDispersion = Curve.read(files.apply("color_dispersion.dat"));
        meanVariance = new Surface(files.apply(kind + "variance_0.dat"));
        stretchVariance = new Surface(files.apply(kind + "variance_1.dat"));
        covariance = new Surface(files.apply(kind + "covariance_01.dat"));
        scale = salt2 ? new Surface(files.apply("lc_dispersion_scaling.dat")) : null;
        double most = info.number("COLOR_DISP_MAX", 0, Double.POSITIVE_INFINITY);
        mostDispersion = info.number("ERRMAP_KCOR_OPT", 0, 1) == 0 ? 0 : most;
        usesMaps = info.number("ERRMAP_INTERP_OPT", 0, 1) != 0;
        floor = LOG_PER_MAG * info.number("MAGERR_FLOOR", 0, 0);
        observed = Extra.of(info, "MAGERR_LAMOBS");
        atRest = Extra.of(info, "MAGERR_LAMREST");
    }

    public double colourDispersion(double restWavelength) {
        return Math.min(mostDispersion, colourDispersion.at(restWavelength));
    }

    /** The relative variance that the settings add to each epoch of a band. */
    public double added(double observedWavelength, double restWavelength) {
        return observed.variance(observedWavelength) + atRest.variance(restWavelength);
    }

    /**
     * An epoch's own variance, over its flux squared.
     *
     * @param mean and {@code stretch} are the templates, averaged over the band
     * @param dispersion the band's, which counts towards the floor
     */
    public double relativeVariance(
            double phase, double wavelength, double x1, double mean, double stretch, double dispersion) {
        double variance = meanVariance.at(phase, wavelength)
                + 2 * x1 * covariance.at(phase, wavelength)
                + x1 * x1 * stretchVariance.at(phase, wavelength);
        if (scale != null) {
            double unit = mean * scale.at(phase, wavelength);
            variance = unit * unit * (variance < 0 ? SALT2_IF_NEGATIVE : variance);
        }
        double squared = (mean + x1 * stretch) * (mean + x1 * stretch);
        double relative = variance < MAX_RELATIVE_VARIANCE * squared ? variance / squared : MAX_RELATIVE_VARIANCE;
        return Math.max(usesMaps ? Math.max(0, relative) : 0, floor * floor - dispersion * dispersion);
    }
}
