package io.beamsstream.cli.simulate;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.options.PhotometryOptions;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.files.LightCurveReader;
import io.beamsstream.lightcurve.files.ObjectLightCurve;
import io.beamsstream.lightcurve.files.SimlibFile;
import io.beamsstream.lightcurve.files.VisitLog;
import io.beamsstream.simulation.EstimatedTruth;
import io.beamsstream.simulation.LightCurveLogs;
import io.beamsstream.simulation.RecordedCadence;
import io.beamsstream.simulation.SurveyDesign;
import io.beamsstream.simulation.Truth;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a survey of fluxes takes from a real one: its cadence, and the populations that were estimated from it. */
@Internal
@OptionGroup(Heading.SURVEY)
public final class RealSurveyOptions {
    /** Stands for the subsurveys that the files themselves name. */
    private static final String AS_STATED = "";

    @Option(
            names = "--cadence",
            paramLabel = "[SUBSURVEY=]FILE",
            arity = "1..*",
            description =
                    "With --light-curves: take dates, bands and noise from real light curves, in any form that lightcurves reads, or from an SNANA SIMLIB file."
                            + " --objects, --column, --calibration and --skip-bad-rows apply to these files. Simulated fluxes are AB.")
    List<String> cadence = new ArrayList<>();

    @Option(
            names = "--population",
            paramLabel = "ESTIMATE",
            description =
                    "With --light-curves: take the cosmology, populations, contaminants, redshifts and selection from an estimate of the population likelihood, as fit --json prints it.")
    @Nullable
    Path population;

    @Option(
            names = "--visit-spacing",
            paramLabel = "FACTOR",
            description = "With --light-curves and no --cadence: multiply the days between visits. Default: 1.")
    @Nullable
    Double visitSpacing;

    @Mixin
    PhotometryOptions reading;

    /** The standard truth, but for what these options give. */
    public Truth toTruth(Salt3Options salt3, Terminal terminal) throws IOException, TableException {
        if (cadence.isEmpty() && reading.areGiven()) {
            throw new IllegalArgumentException("--objects, --column, --calibration and --skip-bad-rows need --cadence");
        }
        if (!cadence.isEmpty() && visitSpacing != null) {
            throw new IllegalArgumentException("--visit-spacing does not apply, because --cadence gives the dates");
        }
        Truth truth = population == null ? Truth.standard() : estimatedTruth(population, terminal);
        if (cadence.isEmpty()) {
            if (population != null) {
                terminal.note("With no --cadence, the dates, bands and noise are those of the standard survey.");
            }
            return visitSpacing == null ? truth : truth.in(truth.design().spacedBy(visitSpacing));
        }
        Salt3Fitter fitter = salt3.fitter(reading.readCalibration());
        Map<String, RecordedCadence> cadences = RecordedCadence.of(readLogs(fitter, terminal));
        if (population == null) {
            return Truth.standard(SurveyDesign.of(cadences, fitter));
        }
        Truth observed = truth.in(truth.design().observedAt(cadences));
        cadences.keySet().stream()
                .filter(name -> !observed.depths().containsKey(name))
                .forEach(name -> terminal.warn("the cadence of " + UserText.quote(name)
                        + " is not used, because the estimate has no such subsurvey"));
        return observed;
    }

    public boolean givesDates() {
        return !cadence.isEmpty();
    }

    /** Of several estimates, as fit prints for several analyses, it takes the first. */
    private static Truth estimatedTruth(Path file, Terminal terminal) throws IOException {
        JsonNode estimate;
        try (InputStream input = UserFiles.openOrStandardInput(file)) {
            estimate = new ObjectMapper().readTree(input);
        } catch (JsonProcessingException | CharConversionException notJson) {
            estimate = MissingNode.getInstance();
        }
        Truth truth;
        try {
            truth = EstimatedTruth.of(estimate, terminal::warn);
        } catch (IllegalArgumentException unusable) {
            throw new IllegalArgumentException(UserFiles.nameOf(file) + ": " + unusable.getMessage(), unusable);
        }
        if (estimate.path("blinded").asBoolean()) {
            terminal.note("The estimate is blinded, so the simulation has its blinded cosmology. No key is read.");
        }
        return truth;
    }

    private List<VisitLog> readLogs(Salt3Fitter fitter, Terminal terminal) throws IOException, TableException {
        LightCurveReader.Settings settings = reading.settings(fitter);
        List<VisitLog> usable = new ArrayList<>();
        for (Map.Entry<String, List<Path>> group : filesBySubsurvey().entrySet()) {
            List<VisitLog> logs = readLogs(group.getValue(), settings, fitter, terminal);
            List<VisitLog> kept = logs.stream()
                    .filter(VisitLog::isUsable)
                    .map(log -> group.getKey().equals(AS_STATED) ? log : log.in(group.getKey()))
                    .toList();
            if (kept.isEmpty()) {
                throw new IllegalArgumentException(group.getValue().get(0)
                        + (group.getValue().size() > 1 ? " and the rest" : "")
                        + ": no light curve or LIBID has usable epochs in two bands");
            }
            if (kept.size() < logs.size()) {
                terminal.warn((logs.size() - kept.size()) + " light curves or LIBIDs have one band, and are left out");
            }
            usable.addAll(kept);
        }
        return usable;
    }

    private List<VisitLog> readLogs(
            List<Path> files, LightCurveReader.Settings settings, Salt3Fitter fitter, Terminal terminal)
            throws IOException, TableException {
        List<VisitLog> logs = new ArrayList<>();
        List<Path> photometry = new ArrayList<>();
        for (Path file : files) {
            if (SimlibFile.isSimlib(file)) {
                logs.addAll(SimlibFile.read(file, settings, terminal::note, terminal::warn));
            } else {
                photometry.add(file);
            }
        }
        if (!photometry.isEmpty()) {
            LightCurveReader reader = new LightCurveReader(
                    settings, (file, expected) -> UserFiles.readTable(file, expected, terminal::warn));
            List<ObjectLightCurve> curves =
                    reader.read(photometry, reading.objects, terminal::note, terminal::warn).stream()
                            .filter(object -> !object.curve().epochs().isEmpty())
                            .toList();
            logs.addAll(LightCurveLogs.of(curves, fitter));
        }
        return logs;
    }

    private Map<String, List<Path>> filesBySubsurvey() {
        Map<String, List<Path>> groups = new LinkedHashMap<>();
        for (String word : cadence) {
            int equals = Files.exists(Path.of(word)) ? -1 : word.indexOf('=');
            groups.computeIfAbsent(equals < 0 ? AS_STATED : word.substring(0, equals), unused -> new ArrayList<>())
                    .add(Path.of(word.substring(equals + 1)));
        }
        return groups;
    }
}
