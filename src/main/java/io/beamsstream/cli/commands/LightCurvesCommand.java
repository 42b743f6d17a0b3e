package io.beamsstream.cli.commands;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cli.CommandWords;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.FitOutputs;
import io.beamsstream.cli.options.FitterOptions;
import io.beamsstream.cli.options.MatchOptions;
import io.beamsstream.cli.options.PhotometryOptions;
import io.beamsstream.cli.options.RedshiftOptions;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.PendingFiles;
import io.beamsstream.cli.output.ProgressLine;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.CurvePicture;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.PlacedFit;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.files.LightCurveReader;
import io.beamsstream.lightcurve.files.Matching;
import io.beamsstream.lightcurve.files.ObjectLightCurve;
import io.beamsstream.lightcurve.files.VelocitySignCheck;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.web.CurvesPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "lightcurves",
        description = "Fit light curves with SALT3 or SALT2, and print the fits as CSV that fit and replay read.",
        defaultValueProvider = Configuration.class,
        footer = "%nAn object that cannot be fitted is left out, with its reason on standard error.%n"
                + Configuration.HELP)
@Internal
public final class LightCurvesCommand implements Callable<Integer> {
    /** Twice the error of a redshift from a supernova's own spectrum. */
    private static final double ROUGHEST_SPECTRUM = 0.02;

    @Parameters(
            paramLabel = "PHOTOMETRY",
            arity = "1..*",
            description =
                    "A table with the columns id, mjd, band, and flux, fluxErr and zp or mag and magErr; an SNANA HEAD file;"
                            + " SNANA or sncosmo files of one object each; a folder, list or tar archive of them; or a data set that download fetches, such as foundation. Tables may be "
                            + TableArguments.FORMATS)
    List<Path> photometry = List.of();

    @Mixin
    PhotometryOptions reading;

    @Mixin
    Configuration.FileOption configuration;

    @Mixin
    Salt3Options salt3;

    @Mixin
    FitterOptions fitting;

    @OptionGroup(Heading.LIGHT_CURVES)
    @Option(
            names = "--quality-cuts",
            description =
                    "Print only the fits that pass the cuts that are usual before cosmology. --quality-limit implies it.")
    boolean qualityCuts;

    @OptionGroup(Heading.OUTPUT)
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write one page that draws each light curve with its fit and its rejected epochs.")
    @Nullable
    Path page;

    @Mixin
    MatchOptions matching;

    @Mixin
    RedshiftOptions redshifts;

    @Spec
    CommandSpec command;

    /** A fit, or the reason that there is none. */
    private record Outcome(
            ObjectLightCurve supernova, @Nullable PlacedFit fit, String failure) {}

    @Override
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        CommandWords.noteConfigured(command);
        if (page != null) {
            UserFiles.requireWritable(page, FitOutputs.inputsOf(command, "--report"));
        }
        Calibration calibration = reading.readCalibration();
        Salt3Fitter fitter = fitting.fitter(salt3, calibration, terminal::warn);
        LightCurveReader reader = new LightCurveReader(
                reading.settings(fitter), (file, expected) -> UserFiles.readTable(file, expected, terminal::warn));
        List<ObjectLightCurve> supernovae = reader.read(
                photometry,
                reading.objects,
                new Matching(
                        matching.hasDustMap(),
                        matching.hasGalaxies(),
                        objects -> matching.match(objects, reading.skipBadRows, terminal)),
                terminal::note,
                terminal::warn);
        requireRedshiftsAndEpochs(supernovae);
        supernovae = withUsableRedshifts(supernovae, terminal);
        describeCalibration(fitter, reader.bands(), supernovae, terminal);
        VelocitySignCheck velocities = new VelocitySignCheck();
        FitresColumns columns = new FitresColumns(supernovae, calibration.systematics(), redshifts.areFitted());
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(terminal.out());
        csv.writeRecord(columns.header());
        int printed = 0;
        int failed = 0;
        CurvesPage curves = new CurvesPage();
        for (Outcome outcome : fitAll(fitter, supernovae, terminal)) {
            String name = UserText.quote(outcome.supernova.object().id());
            String cut = outcome.fit == null ? null : fitter.rules().quality().failedBy(outcome.fit.fit());
            if (page != null) {
                PlacedFit fit = outcome.fit;
                curves.add(
                        outcome.supernova.object(),
                        fit == null
                                ? null
                                : () -> CurvePicture.of(
                                        outcome.supernova.object(), fitter, outcome.supernova.curve(), fit),
                        fit == null ? outcome.failure : cut == null ? "" : "it " + cut);
            }
            if (outcome.fit != null && cut == null) {
                velocities.add(outcome.supernova, outcome.fit.fit().salt());
            }
            if (outcome.fit == null) {
                terminal.note(name + " failed: " + outcome.failure);
                failed++;
            } else if (cut != null && (qualityCuts || fitting.changesQualityCuts())) {
                terminal.note(name + " is cut: it " + cut);
            } else {
                csv.writeRecord(columns.row(outcome.supernova, outcome.fit));
                printed++;
            }
        }
        csv.flush();
        if (page != null) {
            try (PendingFiles files = new PendingFiles()) {
                files.append(page, curves.html(CommandWords.toRepeat(command), terminal::warn));
                files.finish();
            }
        }
        velocities.report(terminal::warn);
        terminal.note("%d objects: %d printed, %d cut, %d failed"
                .formatted(supernovae.size(), printed, supernovae.size() - printed - failed, failed));
        terminal.checkOutput();
        return 0;
    }

    /** A calibration that was not the one meant gives fits that look right, so each survey's is always named. */
    private void describeCalibration(
            Salt3Fitter fitter,
            Set<LightCurveReader.Band> bands,
            List<ObjectLightCurve> supernovae,
            Terminal terminal) {
        Set<String> warnings = new LinkedHashSet<>();
        Set<String> sources = new LinkedHashSet<>();
        boolean roughBands = false;
        for (LightCurveReader.Band band : bands) {
            fitter.checkCalibrated(band.survey(), band.name(), warnings::add);
            String source = fitter.bandpasses().sourceOf(band.survey(), band.name());
            boolean offset = fitter.calibration().abOffset(band.name()) != null;
            boolean inKcor = fitter.bandpasses().isInKcor(band.survey(), band.name());
            sources.add((band.survey().isEmpty() ? "" : UserText.printable(band.survey()) + " has ")
                    + source
                    + (offset
                            ? ", with the offsets of --calibration"
                            : inKcor ? "" : ", with no --kcor file or offsets"));
            roughBands |= !inKcor && band.name().matches("(lsst|ztf)_.*");
        }
        terminal.note("Calibration: " + String.join("; ", sources));
        salt3.warnIfUnfit(roughBands, warnings::add);
        List<String> surveys = supernovae.stream()
                .map(each -> each.curve().survey())
                .distinct()
                .toList();
        fitter.rules().bands().warnOfAbsent("--bands", surveys, warnings::add);
        fitter.rules().errorFloors().warnOfAbsent("--error-floor", surveys, warnings::add);
        warnings.forEach(terminal::warn);
    }

    /** When every object fails for one reason, the files are at fault and not the objects. */
    private static void requireRedshiftsAndEpochs(List<ObjectLightCurve> supernovae) {
        if (!supernovae.isEmpty() && supernovae.stream().allMatch(supernova -> Double.isNaN(supernova.z()))) {
            throw new IllegalArgumentException(
                    "no object has a redshift. Give the columns id and z in a table, with --objects, or positions and --galaxies");
        }
        if (supernovae.stream().allMatch(supernova -> supernova.curve().epochs().isEmpty())) {
            throw new IllegalArgumentException(
                    "no object has any photometry. Check that the files have rows, and that their ids agree");
        }
    }

    /** Leaves out photometric redshifts that are too rough, and refuses those that are impossible. */
    private List<ObjectLightCurve> withUsableRedshifts(List<ObjectLightCurve> supernovae, Terminal terminal) {
        double maxError = redshifts.maxError(Double.POSITIVE_INFINITY);
        List<ObjectLightCurve> usable = new ArrayList<>();
        int rough = 0;
        int photometric = 0;
        for (ObjectLightCurve supernova : supernovae) {
            try {
                boolean isPhotometric = supernova.z() > 0 && HostRedshift.isPhotometric(supernova.others());
                photometric += isPhotometric ? 1 : 0;
                if (isPhotometric
                        && (redshifts.areFitted() || Double.isFinite(maxError))
                        && !(statedError(supernova) < maxError)) {
                    rough++;
                } else {
                    usable.add(supernova);
                }
            } catch (IllegalArgumentException impossible) {
                String fault = UserText.quote(supernova.object().id()) + ": " + impossible.getMessage();
                if (!reading.skipBadRows) {
                    throw new IllegalArgumentException(fault + ". --skip-bad-rows leaves such objects out", impossible);
                }
                terminal.warn(fault + ", so it is left out");
            }
        }
        long unmarked = usable.stream()
                .filter(each -> each.zErr() > ROUGHEST_SPECTRUM
                        && !each.others().containsKey(Field.Z_KIND.toString())
                        && !HostRedshift.isPhotometric(each.others()))
                .count();
        if (unmarked > 0) {
            terminal.warn(unmarked + " redshifts have errors above " + ROUGHEST_SPECTRUM
                    + ", and are taken as those of spectra. If they are photometric, say so with zKind in --objects");
        }
        if (rough > 0) {
            terminal.warn(
                    "%d objects are left out, because the errors of their photometric redshifts are not below %s (--max-photo-z-error)"
                            .formatted(rough, maxError));
        }
        if (!redshifts.areFitted() && photometric > rough) {
            terminal.warn(
                    (photometric - rough)
                            + " photometric redshifts are taken as exact, which biases the fits. --fit-redshift allows for their errors");
        } else if (redshifts.areFitted() && photometric == 0) {
            terminal.warn("--fit-redshift changes nothing, because no object has a zKind column that says photometric");
        }
        return usable;
    }

    private static double statedError(ObjectLightCurve supernova) {
        HostRedshift host = hostOf(supernova);
        return supernova.zErr() > 0 ? supernova.zErr() : host.error();
    }

    private static HostRedshift hostOf(ObjectLightCurve supernova) {
        return HostRedshift.checked(supernova.z(), supernova.zErr(), HostRedshift.quantilesIn(supernova.others()));
    }

    private List<Outcome> fitAll(Salt3Fitter fitter, List<ObjectLightCurve> supernovae, Terminal terminal) {
        AtomicInteger done = new AtomicInteger();
        try (ProgressLine progress = terminal.startProgress("Fitting")) {
            return supernovae.parallelStream()
                    .map(supernova -> {
                        Outcome outcome = fit(fitter, supernova);
                        progress.count(done.incrementAndGet(), supernovae.size(), "light curves");
                        return outcome;
                    })
                    .toList();
        }
    }

    private Outcome fit(Salt3Fitter fitter, ObjectLightCurve supernova) {
        if (!(supernova.z() > 0 && supernova.curve().zHel() > 0)) {
            return new Outcome(supernova, null, "it has no positive redshift");
        }
        if (Double.isNaN(supernova.curve().mwebv())) {
            return new Outcome(supernova, null, "its mwebv is missing");
        }
        if (supernova.curve().epochs().isEmpty()) {
            return new Outcome(supernova, null, "it has no photometry");
        }
        try {
            HostRedshift host =
                    redshifts.areFitted() && HostRedshift.isPhotometric(supernova.others()) ? hostOf(supernova) : null;
            return new Outcome(supernova, fitter.fit(supernova.curve(), supernova.z(), supernova.zErr(), host), "");
        } catch (FitFailure failure) {
            return new Outcome(supernova, null, String.valueOf(failure.getMessage()));
        }
    }
}
