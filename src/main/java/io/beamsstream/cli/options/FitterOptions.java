package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.lightcurve.FitRules;
import io.beamsstream.lightcurve.QualityCuts;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.band.KcorFile;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.salt.DustLaw;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that calibrate the bands of a light-curve fit, and choose its epochs and its quality cuts. */
@Internal
@OptionGroup(Heading.LIGHT_CURVES)
public final class FitterOptions {
    /** A larger floor is more likely a percentage. */
    private static final double MAX_ERROR_FLOOR = 0.5;

    @Option(
            names = "--kcor",
            paramLabel = "[SURVEYS=]FILE",
            split = ";",
            hideParamSyntax = true,
            description =
                    "SNANA's calibration FITS, with bandpasses and their offsets to AB. It is for the surveys that it names, or those given. Repeatable.")
    List<String> kcors = new ArrayList<>();

    @Option(
            names = "--phase-range",
            paramLabel = "FIRST,LAST",
            description = "Fit the epochs within these rest-frame days of the peak. Default: -15,45.")
    @Nullable
    String phases;

    @Option(
            names = "--wavelength-range",
            paramLabel = "BLUEST,REDDEST",
            description =
                    "Fit the bands whose mean rest wavelength, in angstroms, is within this. Default: as much of 3500,8000 as the model covers.")
    @Nullable
    String wavelengths;

    @Option(
            names = "--bands",
            paramLabel = "[SURVEYS=]LIST",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Fit only these bands: letters, as in CSP=BVgri, or names with commas between them. Repeatable.")
    List<String> bands = new ArrayList<>();

    @Option(
            names = "--error-floor",
            paramLabel = "[SURVEYS=]MAG",
            split = ";",
            hideParamSyntax = true,
            description = "Add this to the error of every epoch, in quadrature. Repeatable.")
    List<String> errorFloors = new ArrayList<>();

    @Option(
            names = "--dust-law",
            paramLabel = "LAW",
            description =
                    "The Milky Way's extinction: fitzpatrick99, the default; snana-polynomial, which stood for it in SNANA from 2021 to 2024; or odonnell94.")
    DustLaw dustLaw = FitRules.USUAL.dustLaw();

    @Option(
            names = "--quality-limit",
            paramLabel = "NAME=VALUE",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Change a quality cut: first-phase, last-phase, bands, snr, x1, c, x1-error, peak-error, fit-probability or mwebv. Repeatable.")
    Map<String, Double> limits = new LinkedHashMap<>();

    public boolean changesQualityCuts() {
        return !limits.isEmpty();
    }

    public Salt3Fitter fitter(Salt3Options model, Calibration calibration, Consumer<String> warnings)
            throws IOException {
        Salt3Fitter fitter = model.fitter(kcors.stream().map(KcorFile::read).toList(), calibration, rules());
        fitter.checkModels(warnings);
        return fitter;
    }

    private FitRules rules() {
        Map<QualityCuts.Limit, Double> changed = new EnumMap<>(QualityCuts.Limit.class);
        limits.forEach((name, value) ->
                changed.put(limitNamed(name), number("--quality-limit " + name, value.toString(), -1e6, 1e6)));
        return new FitRules(
                phases == null ? FitRules.USUAL.phases() : range("--phase-range", phases),
                wavelengths == null ? null : range("--wavelength-range", wavelengths),
                BySurvey.parse(bands, Function.identity()),
                BySurvey.parse(errorFloors, word -> number("--error-floor", word, 0, MAX_ERROR_FLOOR)),
                dustLaw,
                new QualityCuts(changed));
    }

    private static QualityCuts.Limit limitNamed(String name) {
        return Stream.of(QualityCuts.Limit.values())
                .filter(limit -> Field.normalise(limit.toString()).equals(Field.normalise(name)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("--quality-limit names " + UserText.quote(name)
                        + ", which is not one of " + Arrays.toString(QualityCuts.Limit.values())));
    }

    private static Field.Range range(String option, String text) {
        double[] ends = Stream.of(text.strip().split("\\s*[,: ]\\s*", -1))
                .mapToDouble(NumberCells::parse)
                .toArray();
        if (ends.length != 2 || !(ends[0] < ends[1]) || !Double.isFinite(ends[1] - ends[0])) {
            throw new IllegalArgumentException(
                    option + " needs two numbers with a comma between them, the smaller first, and is "
                            + UserText.quote(text));
        }
        return new Field.Range(ends[0], ends[1]);
    }

    static double number(String option, String word, double least, double greatest) {
        double value = NumberCells.parse(word);
        if (!(value >= least && value <= greatest)) {
            throw new IllegalArgumentException(
                    option + " needs a number from " + least + " to " + greatest + ", and is " + UserText.quote(word));
        }
        return value;
    }
}
