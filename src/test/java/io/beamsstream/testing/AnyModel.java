package io.beamsstream.testing;

import io.beamsstream.cli.data.SyntheticModel;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.Salt3Fluxes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A light-curve model and curves that follow it, for tests that must run with nothing downloaded. They are the real ones where those
 * are present, and otherwise synthetic ones under the same band names.
 */
public final class AnyModel {
    private static final boolean IS_REAL =
            SharedData.has("salt3/model") && SharedData.has("lightcurves/foundation-photometry.csv");
    private static final Path FOLDER = IS_REAL ? SharedData.salt3("") : synthetic();
    private static final Salt3Fitter FITTER = new Salt3Fitter(part("model"), part("bandpasses"));
    private static final double ZERO_POINT = 27.5;

    private AnyModel() {}

    public static Path part(String name) {
        return FOLDER.resolve(name);
    }

    public static List<String> options() {
        return List.of(
                "--model",
                part("model").toString(),
                "--bandpasses",
                part("bandpasses").toString());
    }

    public static Salt3Fitter fitter() {
        return FITTER;
    }

    /** Nearby supernovae in the bands of Pan-STARRS. */
    public static List<RealCurves.Curve> nearbyCurves() {
        return IS_REAL ? RealCurves.of("foundation") : simulate(100);
    }

    /** Two hundred, of any redshift. */
    public static List<RealCurves.Curve> curves() {
        return IS_REAL ? RealCurves.all() : simulate(200);
    }

    private static List<RealCurves.Curve> simulate(int count) {
        Random random = new Random(1);
        Salt3Fluxes fluxes = new Salt3Fluxes(FITTER);
        return IntStream.range(0, count)
                .mapToObj(index -> simulate(fluxes, random))
                .toList();
    }

    private static RealCurves.Curve simulate(Salt3Fluxes fluxes, Random random) {
        double z = random.nextDouble(0.02, 0.08);
        double x0 = 5e-6 / (z * z);
        Salt3Fluxes.Source source =
                fluxes.source(z, 0.03, 57_500, x0, random.nextDouble(-1, 1), random.nextDouble(-0.1, 0.1));
        double unit = Math.pow(10, 0.4 * ZERO_POINT);
        double error = 0.01 * unit * source.flux("ps1_r", 57_500);
        List<Epoch> epochs = new ArrayList<>();
        for (double mjd = 57_492; mjd < 57_535; mjd += 6) {
            for (String band : List.of("ps1_g", "ps1_r", "ps1_i")) {
                epochs.add(new Epoch(
                        mjd, band, unit * source.flux(band, mjd) + error * random.nextGaussian(), error, ZERO_POINT));
            }
        }
        String redshift = Double.toString(z);
        return new RealCurves.Curve(new Csv.Row(Map.of("z", redshift, "zHel", redshift, "mwebv", "0.03")), epochs);
    }

    private static Path synthetic() {
        try {
            Path bandpasses = SyntheticModel.folder().resolve("bandpasses");
            for (String name : List.of("ps1_g", "ps1_r", "ps1_i", "ps1_z", "des_g", "des_r", "des_i", "des_z")) {
                Files.copy(bandpasses.resolve("lsst" + name.substring(3) + ".dat"), bandpasses.resolve(name + ".dat"))
                        .toFile()
                        .deleteOnExit();
            }
            return SyntheticModel.folder();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
