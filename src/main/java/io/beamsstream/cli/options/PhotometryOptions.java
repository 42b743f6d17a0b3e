package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.calibration.CalibrationFile;
import io.beamsstream.lightcurve.files.LightCurveReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read files of light curves. */
@Internal
@OptionGroup(Heading.TABLE)
public final class PhotometryOptions {
    @Option(
            names = "--objects",
            paramLabel = "TABLE",
            description =
                    "The objects to fit: the column id, and any of z, survey, zErr, zHel, zKind, mwebv and pIa. Default: all, as their headers describe them.")
    public @Nullable Path objects;

    @Option(
            names = "--column",
            paramLabel = "FIELD=NAME",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Read a field of the photometry from this column, as in flux=psfFlux, or give a constant, as in zp=23.9. Repeatable.")
    Map<String, String> mapped = new LinkedHashMap<>();

    @Option(
            names = "--skip-bad-rows",
            description =
                    "Leave out unusable rows, unknown bands and listed files that are missing, where the default is to stop.")
    public boolean skipBadRows;

    @OptionGroup(Heading.LIGHT_CURVES)
    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description =
                    "Each band's offset from AB, and the errors of bands, Milky Way dust and the model. The fits of lightcurves then have shifts.")
    @Nullable
    Path calibration;

    @Mixin
    SnanaOptions snana = new SnanaOptions();

    public boolean areGiven() {
        return snana.areGiven() || objects != null || !mapped.isEmpty() || calibration != null || skipBadRows;
    }

    public Calibration readCalibration() {
        return calibration == null ? Calibration.NONE : CalibrationFile.read(calibration);
    }

    public LightCurveReader.Settings settings(Salt3Fitter fitter) {
        return new LightCurveReader.Settings(mapped, fitter, snana.toConventions(), skipBadRows);
    }
}
