package io.beamsstream.cli.options;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.report.ExportedDistances;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.analysis.report.GetDistChain;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.output.PendingFiles;
import io.beamsstream.model.Evaluator;
import io.beamsstream.web.ReportPage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The files that {@code fit} can write. */
@Internal
@OptionGroup(Heading.OUTPUT)
public final class FitOutputs {
    @Option(
            names = "--memberships",
            paramLabel = "FILE",
            description =
                    "Write each object's posterior probability of being Ia in the main analysis, and its posterior redshift if that was fitted, as CSV.")
    @Nullable
    Path memberships;

    @Option(
            names = "--results",
            paramLabel = "FILE",
            description =
                    "Write each object's distance, residual, probabilities and influence on each parameter in the main analysis, as CSV.")
    @Nullable
    Path results;

    @Option(
            names = "--chain",
            paramLabel = "ROOT",
            description =
                    "Write samples for GetDist: ROOT.txt, ROOT.paramnames and ROOT.ranges. Further analyses go to ROOT-NAME.")
    @Nullable
    String chainRoot;

    @Option(
            names = "--hubble-diagram",
            paramLabel = "ROOT",
            description =
                    "Write distances for other fitters: ROOT.txt, ROOT_cov.txt and Cobaya's ROOT.dataset. They come from the first analysis with --cosmology spline, which is added if there is none.")
    @Nullable
    String distancesRoot;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description =
                    "Write one page with the plots, the checks, a LaTeX table of results, and what it takes to repeat them.")
    @Nullable
    Path page;

    /** Every file that the command names, but for these outputs and the named option. */
    public static List<Path> inputsOf(CommandSpec command, String output) {
        return command.args().stream()
                .filter(argument -> !argument.equals(command.findOption(output)))
                .filter(argument -> !(argument.userObject() instanceof java.lang.reflect.Field field
                        && field.getDeclaringClass() == FitOutputs.class))
                .map(argument -> argument.<Object>getValue())
                .flatMap(value -> value instanceof Collection<?> several ? several.stream() : Stream.ofNullable(value))
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .toList();
    }

    public boolean hasReport() {
        return page != null;
    }

    public void applyTo(AnalysisOptions options) throws IOException, TableException {
        if (distancesRoot != null) {
            options.includeSpline();
        }
    }

    public void requireWritable(List<AnalysisSpec> analyses, List<Path> inputs) throws IOException {
        List<Path> files = new ArrayList<>(
                Stream.of(memberships, results, page).filter(Objects::nonNull).toList());
        for (int i = 0; chainRoot != null && i < analyses.size(); i++) {
            for (String extension : GetDistChain.EXTENSIONS) {
                files.add(chainFile(analyses.get(i).name(), extension));
            }
        }
        if (distancesRoot != null) {
            Stream.of(ExportedDistances.TABLE, ExportedDistances.COVARIANCE, ExportedDistances.DATASET)
                    .forEach(suffix -> files.add(Path.of(distancesRoot + suffix)));
        }
        if (page != null && !analyses.get(0).blinding().isOn() && ReportPage.isBlinded(page)) {
            throw new IllegalArgumentException(
                    page + " is a blinded report, and this run has no key. Give the key, or to unblind, another file");
        }
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new IllegalArgumentException("two outputs would both be written to " + file);
            }
            UserFiles.requireWritable(file, inputs);
        }
    }

    /** Either all of the files appear, or none. */
    public void write(List<Report> reports, Catalog catalog, Evaluator evaluator, ReportPage.Provenance provenance)
            throws IOException {
        try (PendingFiles files = new PendingFiles()) {
            if (memberships != null) {
                writeMemberships(CloseShieldOutputStream.wrap(files.open(memberships)), reports.get(0), catalog);
            }
            if (results != null) {
                reports.get(0)
                        .writeResults(catalog::stream, evaluator, CloseShieldOutputStream.wrap(files.open(results)));
            }
            for (int i = 0; chainRoot != null && i < reports.size(); i++) {
                for (Map.Entry<String, String> file :
                        reports.get(i).chain(provenance.data()).entrySet()) {
                    files.append(chainFile(reports.get(i).analysis(), file.getKey()), file.getValue());
                }
            }
            if (distancesRoot != null) {
                writeDistances(distancesRoot, reports, files);
            }
            if (page != null) {
                files.append(page, ReportPage.of(reports, catalog, evaluator, provenance));
            }
            files.finish();
        } catch (IOException | UncheckedIOException e) {
            throw new IOException(
                    "cannot write the --memberships, --results, --chain, --hubble-diagram or --report files, so any earlier ones are left as they were: "
                            + e.getMessage(),
                    e);
        }
    }

    private static void writeDistances(String root, List<Report> reports, PendingFiles files) throws IOException {
        Report spline = reports.stream().filter(Report::hasSpline).findFirst().orElseThrow();
        String table = String.valueOf(Path.of(root + ExportedDistances.TABLE).getFileName());
        String name = table.substring(0, table.length() - ExportedDistances.TABLE.length());
        for (Map.Entry<String, String> file : spline.exportedDistances(name).entrySet()) {
            files.append(Path.of(root + file.getKey()), file.getValue());
        }
    }

    private Path chainFile(String analysis, String extension) {
        return Path.of(chainRoot + (analysis.equals(AnalysisSpec.MAIN) ? "" : "-" + analysis) + "." + extension);
    }

    private static void writeMemberships(OutputStream file, Report report, Catalog catalog) throws IOException {
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
            List<String> numbers = new ArrayList<>(List.of("posteriorPIa"));
            if (!catalog.contents().photometricSubsurveys().isEmpty()) {
                numbers.addAll(List.of("posteriorZ", "posteriorZErr"));
            }
            if (report.contaminants().has("uncorrectedExpectedNonIa")) {
                numbers.add(FittedModel.UNCORRECTED);
            }
            csv.writeRecord(Stream.concat(Stream.of("id", "survey", "pIa"), numbers.stream())
                    .toList());
            for (int slot = 0; slot < catalog.size(); slot++) {
                JsonNode object = report.membership(catalog.at(slot));
                if (object.has("posteriorPIa")) {
                    List<String> cells = new ArrayList<>(List.of(
                            UserText.asCell(object.path("id").asText()),
                            UserText.asCell(object.path("survey").asText()),
                            object.path("pIa").asText()));
                    numbers.forEach(name -> cells.add(
                            object.has(name) ? Float.toString(object.path(name).floatValue()) : ""));
                    csv.writeRecord(cells);
                }
            }
        }
    }
}
