package io.beamsstream.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.results.NotableObjects;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.parameter.Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One HTML file that shows a fit with the dashboard's own charts. Its scripts, style and data are all inside it. */
@Internal
public final class ReportPage {

    /**
     * How a fit was made.
     *
     * @param data the names of its tables
     * @param checksums the SHA-256 of each input, by its name
     * @param messages what the run wrote to standard error
     */
    @Internal
    public record Provenance(
            String data, String command, String version, Map<String, String> checksums, List<String> messages) {}

    private ReportPage() {}

    public static String of(List<Report> reports, Catalog catalog, Evaluator evaluator, Provenance provenance)
            throws IOException {
        return StandalonePage.of("report", data(reports, catalog, evaluator, provenance));
    }

    /** False for any file that is no report. */
    public static boolean isBlinded(Path file) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return false;
        }
        try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
            return lines.anyMatch(line -> line.startsWith("<script id=\"data\"") && line.contains("\"blinded\":true"));
        }
    }

    private static ObjectNode data(List<Report> reports, Catalog catalog, Evaluator evaluator, Provenance provenance) {
        ObjectNode data = JsonNodeFactory.instance
                .objectNode()
                .put("data", provenance.data)
                .put("command", provenance.command)
                .put("version", provenance.version);
        provenance.checksums.forEach(data.putObject("checksums")::put);
        provenance.messages.forEach(data.putArray("messages")::add);
        ArrayNode analyses = data.putArray("analyses");
        for (Report report : reports) {
            ObjectNode analysis = DashboardResource.describe(report, analyses.addObject());
            NotableObjects notable = report.notable(catalog::stream, evaluator);
            notable.addTo(analysis.putObject("notable"));
            analysis.set(
                    "hubble",
                    DashboardResource.hubble(
                            report,
                            catalog.some(DashboardResource.PLOTTED_OBJECTS),
                            notable.toDraw().stream().flatMap(object -> Stream.ofNullable(catalog.get(object)))));
            ObjectNode samples = analysis.putObject("samples");
            ObjectNode latex = analysis.putObject("latex");
            for (Parameter parameter : report.parameters()) {
                ArrayNode draws = samples.putArray(parameter.name());
                report.pairs(parameter.name(), parameter.name()).forEach(pair -> draws.add(pair.get(0)));
                latex.put(parameter.name(), parameter.label().latex());
            }
        }
        return data;
    }
}
