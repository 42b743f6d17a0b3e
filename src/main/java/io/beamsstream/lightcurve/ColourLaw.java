package io.beamsstream.lightcurve;

import io.beamsstream.lightcurve.grid.DataFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.polynomials.PolynomialFunction;

/** SALT's colour law (Guy et al. 2010): a polynomial that is 0 in B and -1 in V, continued linearly beyond its range. */
final class ColourLaw {
    private static final double B = 4302.57;
    private static final double V = 5428.55;

    private final PolynomialFunction polynomial;
    private final double bluest;
    private final double reddest;

    /** Reads a count, that many coefficients, and then named settings. */
    ColourLaw(Path file) {
        List<List<String>> lines = DataFiles.words(file);
        int[] filled = IntStream.range(0, lines.size())
                .filter(line -> !lines.get(line).isEmpty())
                .toArray();
        double count = filled.length == 0 ? 0 : DataFiles.number(file, lines, filled[0], 0);
        if (count < 1 || count >= filled.length || setting(file, lines, "version") != 1) {
            throw new IllegalArgumentException(file + ": is not a SALT colour law of version 1");
        }
        double[] coefficients = new double[(int) count + 2];
        coefficients[1] = 1;
        for (int i = 1; i <= count; i++) {
            coefficients[i + 1] = DataFiles.number(file, lines, filled[i], 0);
            coefficients[1] -= coefficients[i + 1];
        }
        polynomial = new PolynomialFunction(coefficients);
        bluest = reduced(setting(file, lines, "min_lambda"));
        reddest = reduced(setting(file, lines, "max_lambda"));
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
