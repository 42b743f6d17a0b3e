package io.beamsstream.cli.commands;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.commands.LightCurveTables.Target;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurveFit;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.calibration.CalibrationFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "lightcurves",
        description = "Fit light curves with SALT3, and print the fits as CSV that fit and replay read.",
        footer = "%nAn object that cannot be fitted is left out, with its reason on standard error.")
@Internal
public final class LightCurvesCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "PHOTOMETRY",
            description = "Columns id, mjd, band, flux, fluxErr and zp. " + TableArguments.FORMATS)
    Path photometryFile = Path.of("");

    @Option(
            names = "--objects",
            required = true,
            paramLabel = "TABLE",
            description = "Columns id and z, and best also survey, zErr, zHel, mwebv and pIa.")
    Path objectsFile = Path.of("");

    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A SALT3 model folder.")
    Path model = Path.of("");

    @Option(
            names = "--bandpasses",
            required = true,
            paramLabel = "DIR",
            description = "Holds BAND.dat for each band: wavelength and transmission.")
    Path bandpasses = Path.of("");

    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description =
                    "Each band's offset from AB, and the errors of bands, Milky Way dust and the model. The fits then have shifts.")
    @Nullable
    Path calibrationFile;

    @Option(
            names = "--quality-cuts",
            description = "Print only the fits that pass the cuts that are usual before cosmology.")
    boolean qualityCuts;

    @Spec
    CommandSpec command;

    /** A fit, or the reason that there is none. */
    private record Outcome(Target target, @Nullable LightCurveFit fit, String failure) {}

    @Override
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        Calibration calibration = calibrationFile == null ? Calibration.NONE : CalibrationFile.read(calibrationFile);
        PlainTable objects = UserFiles.readTable(objectsFile, LightCurveTables.OBJECT_COLUMNS, terminal);
        LightCurveTables tables = new LightCurveTables(
                objects,
                UserFiles.readTable(photometryFile, LightCurveTables.PHOTOMETRY_COLUMNS, terminal),
                calibration,
                terminal::warn);
        Salt3Fitter fitter = new Salt3Fitter(model, bandpasses, calibration);
        for (String band : new TreeSet<>(tables.bands)) {
            fitter.requireBand(band);
            fitter.checkCalibrated(band, terminal::warn);
        }

        FitresColumns columns = new FitresColumns(objects, calibration.systematics());
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(terminal.out());
        csv.writeRecord(columns.header());
        int printed = 0;
        int failed = 0;
        for (Outcome outcome : tables.targets.parallelStream()
                .map(target -> fit(fitter, target))
                .toList()) {
            String name = UserText.quote(outcome.target.object().id());
            String cut = qualityCuts && outcome.fit != null ? outcome.fit.failedQualityCut() : null;
            if (outcome.fit == null) {
                terminal.note(name + " failed: " + outcome.failure);
                failed++;
            } else if (cut != null) {
                terminal.note(name + " is cut: it " + cut);
            } else {
                csv.writeRecord(columns.row(outcome.target, outcome.fit));
                printed++;
            }
        }
        csv.flush();
        terminal.note("%d objects: %d printed, %d cut, %d failed"
                .formatted(tables.targets.size(), printed, tables.targets.size() - printed - failed, failed));
        terminal.checkOutput();
        return 0;
    }

    private static Outcome fit(Salt3Fitter fitter, Target target) {
        if (!(target.z() > 0 && target.curve().zHel() > 0)) {
            return new Outcome(target, null, "it has no positive redshift");
        }
        if (Double.isNaN(target.curve().mwebv())) {
            return new Outcome(target, null, "its mwebv is missing");
        }
        if (target.curve().epochs().isEmpty()) {
            return new Outcome(target, null, "it has no photometry");
        }
        try {
            return new Outcome(target, fitter.fit(target.curve()), "");
        } catch (FitFailure failure) {
            return new Outcome(target, null, String.valueOf(failure.getMessage()));
        }
    }
}
