package io.beamsstream.cli.options;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.UserText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that {@code fit} can write. */
@Internal
public final class FitOutputs {
    @Option(
            names = "--memberships",
            paramLabel = "FILE",
            description = "Write each object's posterior probability of being Ia in the main analysis, as CSV.")
    @Nullable
    Path memberships;

    @Option(
            names = "--chain",
            paramLabel = "ROOT",
            description =
                    "Write samples for GetDist: ROOT.txt, ROOT.paramnames and ROOT.ranges. Further analyses go to ROOT-NAME.")
    @Nullable
    String chainRoot;

    public void requireWritable(List<AnalysisSpec> analyses, Path table) throws IOException {
        if (memberships != null) {
            UserFiles.requireWritable(memberships, table);
        }
        for (int i = 0; chainRoot != null && i < analyses.size(); i++) {
            UserFiles.requireWritable(chainFile(analyses.get(i).name(), "txt"), table);
        }
    }

    public void write(List<Report> reports, Catalog catalog) throws IOException {
        try {
            if (memberships != null) {
                writeMemberships(memberships, reports.get(0), catalog);
            }
            for (int i = 0; chainRoot != null && i < reports.size(); i++) {
                for (Map.Entry<String, String> file : reports.get(i).chain().entrySet()) {
                    Files.writeString(chainFile(reports.get(i).analysis(), file.getKey()), file.getValue());
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new IOException("cannot write the --memberships or --chain files: " + e.getMessage(), e);
        }
    }

    private Path chainFile(String analysis, String extension) {
        return Path.of(chainRoot + (analysis.equals(AnalysisSpec.MAIN) ? "" : "-" + analysis) + "." + extension);
    }

    private static void writeMemberships(Path file, Report report, Catalog catalog) throws IOException {
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
            csv.writeRecord("id", "survey", "pIa", "posteriorPIa");
            for (int slot = 0; slot < catalog.size(); slot++) {
                JsonNode object = report.membership(catalog.at(slot));
                if (object.has("posteriorPIa")) {
                    csv.writeRecord(
                            UserText.asCell(object.path("id").asText()),
                            UserText.asCell(object.path("survey").asText()),
                            object.path("pIa").asText(),
                            Float.toString(object.path("posteriorPIa").floatValue()));
                }
            }
        }
    }
}
