package io.beamsstream.cli.data;

import io.beamsstream.Internal;
import io.beamsstream.TemporaryFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A made-up model in SALT3's layout, with made-up bandpasses, for simulations and tests that have no download. It is a
 * cooling black body with about the brightness and the light curve of a type Ia supernova. It must never fit real data.
 */
@Internal
public final class SyntheticModel {
    public static final String NAME = "synthetic";

    /** In the templates' unit, at the peak in B. It gives x0 the scale that it has in SALT3. */
    private static final double PEAK = 0.47;

    private static final double B_WAVELENGTH = 4400;

    /** Planck's h c / k, in Å K. */
    private static final double RADIATION_CONSTANT = 1.4388e8;

    /** The share by which x1 = 1 slows the light curve. */
    private static final double STRETCH_PER_X1 = 0.09;

    /** Of the flux, at each epoch. */
    private static final double SCATTER = 0.02;

    private static final String BANDS = "ugrizy";

    /** Each band runs from one of these to the next, in Å. */
    private static final int[] BAND_EDGES = {3300, 4000, 5500, 6900, 8200, 9200, 10_300};

    private static @Nullable Path folder;

    private SyntheticModel() {}

    /** Holds {@code model} and {@code bandpasses}. It is written on first use, and removed when the process ends. */
    public static synchronized Path folder() throws IOException {
        if (folder == null) {
            Path made = TemporaryFiles.folder("beams-synthetic-model");
            writeModel(Files.createDirectory(made.resolve("model")));
            writeBandpasses(Files.createDirectory(made.resolve("bandpasses")));
            folder = made;
        }
        return folder;
    }

    private static void writeModel(Path model) throws IOException {
        write(model.resolve("SALT3.INFO"), "MAG_OFFSET: 0.27\n");
        write(model.resolve("salt3_color_correction.dat"), """
                1
                -0.1
                Salt2ExtinctionLaw.version 1
                Salt2ExtinctionLaw.min_lambda 2800
                Salt2ExtinctionLaw.max_lambda 8000
                """);
        write(model.resolve("salt3_color_dispersion.dat"), "2000 0.1\n3500 0.03\n4500 0.01\n11000 0.01\n");
        write(model.resolve("salt3_template_0.dat"), grid(SyntheticModel::flux));
        write(model.resolve("salt3_template_1.dat"), grid(SyntheticModel::fluxByX1));
        write(
                model.resolve("salt3_lc_variance_0.dat"),
                grid((phase, wavelength) -> Math.pow(SCATTER * flux(phase, wavelength), 2)));
        for (String name : List.of("salt3_lc_variance_1.dat", "salt3_lc_covariance_01.dat")) {
            write(model.resolve(name), "-20 2000 0\n-20 11000 0\n50 2000 0\n50 11000 0\n");
        }
    }

    private static void writeBandpasses(Path bandpasses) throws IOException {
        for (int band = 0; band < BANDS.length(); band++) {
            StringBuilder curve = new StringBuilder();
            for (int wavelength = BAND_EDGES[band]; wavelength <= BAND_EDGES[band + 1]; wavelength += 50) {
                boolean isEdge = wavelength == BAND_EDGES[band] || wavelength == BAND_EDGES[band + 1];
                curve.append(wavelength).append(isEdge ? " 0\n" : " 0.5\n");
            }
            write(bandpasses.resolve("lsst_" + BANDS.charAt(band) + ".dat"), curve.toString());
        }
    }

    private static double flux(double phase, double wavelength) {
        double brightness =
                phase < 0 ? Math.exp(-Math.pow(phase / 8.5, 2) / 2) : Math.pow(1 + Math.pow(phase / 14, 2), -1.2);
        double temperature = 8500 - 2500 * Math.tanh(phase / 20);
        return PEAK * brightness * spectrum(wavelength, temperature) / spectrum(B_WAVELENGTH, temperature);
    }

    private static double fluxByX1(double phase, double wavelength) {
        return (flux(phase / (1 + STRETCH_PER_X1), wavelength) - flux(phase / (1 - STRETCH_PER_X1), wavelength)) / 2;
    }

    /** Cut off in the ultraviolet, where iron lines absorb a real supernova's light. */
    private static double spectrum(double wavelength, double temperature) {
        return Math.pow(wavelength, -5)
                / Math.expm1(RADIATION_CONSTANT / wavelength / temperature)
                / (1 + Math.exp((3300 - wavelength) / 200));
    }

    private static String grid(DoubleBinaryOperator surface) {
        StringBuilder rows = new StringBuilder();
        for (int phase = -20; phase <= 50; phase++) {
            for (int wavelength = 2000; wavelength <= 11_000; wavelength += 100) {
                rows.append(phase + " " + wavelength + " " + (float) surface.applyAsDouble(phase, wavelength) + "\n");
            }
        }
        return rows.toString();
    }

    private static void write(Path file, String text) throws IOException {
        Files.writeString(file, text);
    }
}
