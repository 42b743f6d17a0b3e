package io.beamsstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.parameter.Parameter;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** One HTML file that shows a fit with the dashboard's own charts. Its scripts, style and data are all inside it. */
@Internal
public final class ReportPage {
    private static final String SITE = "/META-INF/resources/";
    private static final String D3 = "webjars/d3/7.9.0/dist/d3.min.js";
    private static final String ENTRY = "report.js";
    private static final Pattern IMPORT = Pattern.compile("from '\\./(\\w+\\.js)'");

    /**
     * How a fit was made.
     *
     * @param checksums the SHA-256 of each input, by its name
     * @param messages what the run wrote to standard error
     */
    @Internal
    public record Provenance(String command, String version, Map<String, String> checksums, List<String> messages) {}

    private ReportPage() {}

    public static String of(List<Report> reports, Catalog catalog, Provenance provenance) throws IOException {
        ObjectNode importMap = JsonNodeFactory.instance.objectNode();
        ObjectNode modules = importMap.putObject("imports");
        addModule(ENTRY, modules);
        // With no '<' in it, no id can end the element that holds the data.
        String data = data(reports, catalog, provenance).toString().replace("<", "\\u003c");
        String contents = """
                <link rel="stylesheet" href="%s">
                <script id="data" type="application/json">%s</script>
                <script type="importmap">%s</script>
                <script src="%s"></script>
                <script type="module" src="%s"></script>""".formatted(
                        asUrl("text/css", resource(SITE + "dashboard/style.css")),
                        data,
                        importMap,
                        asUrl("text/javascript", resource(SITE + D3)),
                        modules.path(ENTRY).asText());
        return resource("/report.html")
                .replace("{{hash}}", policyHash(importMap.toString()))
                .replace("{{contents}}", contents);
    }

    private static ObjectNode data(List<Report> reports, Catalog catalog, Provenance provenance) {
        ObjectNode data = JsonNodeFactory.instance
                .objectNode()
                .put("command", provenance.command)
                .put("version", provenance.version);
        provenance.checksums.forEach(data.putObject("checksums")::put);
        provenance.messages.forEach(data.putArray("messages")::add);
        ArrayNode analyses = data.putArray("analyses");
        for (Report report : reports) {
            ObjectNode analysis = DashboardResource.describe(report, analyses.addObject());
            analysis.set("hubble", report.hubbleDiagram(catalog.some(DashboardResource.PLOTTED_OBJECTS)));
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

    /** A module in a data URL has no folder, so it imports the others by name, through the import map. */
    private static void addModule(String name, ObjectNode modules) throws IOException {
        if (!modules.has(name)) {
            String source = resource(SITE + "dashboard/" + name);
            modules.put(name, asUrl("text/javascript", IMPORT.matcher(source).replaceAll("from '$1'")));
            for (String imported : IMPORT.matcher(source)
                    .results()
                    .map(match -> match.group(1))
                    .toList()) {
                addModule(imported, modules);
            }
        }
    }

    private static String asUrl(String type, String text) {
        return "data:" + type + ";charset=utf-8;base64," + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    /** By which the page's content security policy lets one inline script through. */
    private static String policyHash(String script) {
        try {
            return "sha256-"
                    + Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException everyJvmHasIt) {
            throw new IllegalStateException(everyJvmHasIt);
        }
    }

    private static String resource(String name) throws IOException {
        try (InputStream input = Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name)) {
            return new String(input.readAllBytes(), UTF_8);
        }
    }
}
