package io.beamsstream.lightcurve;

import io.beamsstream.lightcurve.grid.Curve;
import io.beamsstream.lightcurve.grid.DataFiles;
import io.beamsstream.lightcurve.grid.Surface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A trained SALT3 model (Kenworthy et al. 2021), as read from its standard folder. */
final class Salt3Model {
    final Surface mean;
    final Surface stretch;
    final Curve colourDispersion;

    /** The colour law at each of the templates' wavelengths. */
    final double[] colourLaw;

    /** SNANA reports the fitted amplitude times this. */
    final double reportedAmplitude;

    private final Path folder;
    private final Surface meanVariance;
    private final Surface stretchVariance;
    private final Surface covariance;

    Salt3Model(Path folder) {
        this.folder = folder;
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException(
                    folder + ": there is no such model folder. docs/light-curves.md says where to get one");
        }
        reportedAmplitude = Math.pow(10, 0.4 * magnitudeOffset(file("SALT3.INFO")));
        ColourLaw law = new ColourLaw(file("salt3_color_correction.dat"));
        colourDispersion = Curve.read(file("salt3_color_dispersion.dat"));
        mean = new Surface(file("salt3_template_0.dat"));
        stretch = new Surface(file("salt3_template_1.dat"));
        meanVariance = new Surface(file("salt3_lc_variance_0.dat"));
        stretchVariance = new Surface(file("salt3_lc_variance_1.dat"));
        covariance = new Surface(file("salt3_lc_covariance_01.dat"));
        if (!mean.phases.equals(stretch.phases) || !mean.wavelengths.equals(stretch.wavelengths)) {
            throw new IllegalArgumentException(folder + ": the two templates are on different grids");
        }
        colourLaw = IntStream.range(0, mean.wavelengths.size())
                .mapToDouble(node -> law.at(mean.wavelengths.at(node)))
                .toArray();
    }

    /** The variance of M0 + x1 M1. */
    double variance(double phase, double wavelength, double x1) {
        return Math.max(
                0,
                meanVariance.at(phase, wavelength)
                        + 2 * x1 * covariance.at(phase, wavelength)
                        + x1 * x1 * stretchVariance.at(phase, wavelength));
    }

    private Path file(String name) {
        Path file = DataFiles.find(folder, name);
        if (file == null) {
            throw new IllegalArgumentException(folder + ": is not a SALT3 model folder, since it has no " + name
                    + ". docs/light-curves.md says where to get one");
        }
        return file;
    }

    private static double magnitudeOffset(Path info) {
        List<List<String>> lines = DataFiles.words(info);
        return IntStream.range(0, lines.size())
                .filter(line -> lines.get(line).indexOf("MAG_OFFSET:") == 0)
                .mapToDouble(line -> DataFiles.number(info, lines, line, 1))
                .findFirst()
                .orElse(0);
    }
}
