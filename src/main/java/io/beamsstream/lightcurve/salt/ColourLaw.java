package io.beamsstream.lightcurve.salt;

import io.beamsstream.lightcurve.grid.DataFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.analysis.polynomials.PolynomialFunction;

/** SALT's colour law (Guy et al. 2010): a polynomial that is 0 in B and -1 in V, continued linearly beyond its range. */
final class ColourLaw {
    private static final double B = 4302.57;
    private static final double V = 5428.55;
    private static final String KEY = "COLORCOR_PARAMS";

    private final PolynomialFunction polynomial;
    private final double bluest;
    private final double reddest;

    private ColourLaw(int count, IntToDoubleFunction given, double bluest, double reddest) {
        double[] coefficients = new double[count + 2];
        coefficients[1] = 1;
        for (int i = 0; i < count; i++) {
            coefficients[i + 2] = given.applyAsDouble(i);
            coefficients[1] -= coefficients[i + 2];
        }
        polynomial = new PolynomialFunction(coefficients);
        this.bluest = reduced(bluest);
        this.reddest = reduced(reddest);
    }

    /** SNANA reads the law from the model's settings, and other fitters from its own file. */
    static ColourLaw of(ModelInfo info, Supplier<Path> file) {
        if (info.number("COLORLAW_VERSION", 0, 1) != 1) {
            throw new IllegalArgumentException(
                    info.file + ": its colour law is not of version 1, which every model since 2010 has");
        }
        if (info.linesOf(KEY).isEmpty()) {
            return read(file.get());
        }
        double count = info.number(KEY, 2, 0);
        if (!(count >= 1 && count <= 100)) {
            throw new IllegalArgumentException(
                    info.file + ": " + KEY + " needs two wavelengths, a count and that many numbers");
        }
        return new ColourLaw(
                (int) count, i -> info.number(KEY, 3 + i, 0), info.number(KEY, 0, 0), info.number(KEY, 1, 0));
    }

    /** Reads a count, that many coefficients, and then named settings. */
    private static ColourLaw read(Path file) {
        List<List<String>> lines = DataFiles.words(file);
        int[] filled = IntStream.range(0, lines.size())
                .filter(line -> !lines.get(line).isEmpty())
                .toArray();
        double count = filled.length == 0 ? 0 : DataFiles.number(file, lines, filled[0], 0);
        if (count < 1 || count >= filled.length || setting(file, lines, "version") != 1) {
            throw new IllegalArgumentException(file + ": is not a SALT colour law of version 1");
        }
        return new ColourLaw(
                (int) count,
                i -> DataFiles.number(file, lines, filled[i + 1], 0),
                setting(file, lines, "min_lambda"),
                setting(file, lines, "max_lambda"));
    }

    /** Magnitudes of dimming for c = 1. */
    double at(double wavelength) {
        double inside = Math.max(bluest, Math.min(reddest, reduced(wavelength)));
        return -polynomial.value(inside)
                - polynomial.polynomialDerivative().value(inside) * (reduced(wavelength) - inside);
    }

    private static double reduced(double wavelength) {
        return (wavelength - B) / (V - B);
    }

    private static double setting(Path file, List<List<String>> lines, String name) {
        for (int line = 0; line < lines.size(); line++) {
            if (lines.get(line).contains("Salt2ExtinctionLaw." + name)) {
                return DataFiles.number(file, lines, line, 1);
            }
        }
        throw new IllegalArgumentException(file + ": has no line Salt2ExtinctionLaw." + name);
    }
}
