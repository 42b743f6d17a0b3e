package io.beamsstream.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.report.EstimateWarnings;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Estimates for people to read. */
@Internal
public final class EstimateText {
    private static final int NAME_WIDTH = 16;

    private EstimateText() {}

    public static List<String> table(Report report) {
        JsonNode estimate = report.estimate();
        List<String> lines = new ArrayList<>();
        if (estimate.path("n").asInt() == 0) {
            lines.add("No object was used. These numbers are "
                    + (estimate.has("probes") ? "those of the other probes alone." : "the prior, and not a result."));
        }
        lines.add(format(
                "Analysis %s: %d objects%s, cosmology %s, contaminant %s%s",
                report.analysis(),
                estimate.path("n").asInt(),
                estimate.path("probes")
                        .valueStream()
                        .map(probe -> " + " + probe.asText().toUpperCase(Locale.ROOT))
                        .collect(Collectors.joining()),
                estimate.path("cosmology").asText(),
                estimate.path("contaminant").asText(),
                blinded(estimate)));
        lines.add("");
        int width = report.parameters().stream()
                .mapToInt(each -> each.name().length())
                .reduce(NAME_WIDTH, Math::max);
        String row = "  %-" + width + "s %10s %10s   %-22s %s";
        lines.add(format(row, "parameter", "mean", "sd", "68% interval", "95% interval"));
        String group = "";
        for (Parameter each : report.parameters()) {
            if (!each.label().group().equals(group)) {
                group = each.label().group();
                lines.addAll(List.of("", group));
            }
            JsonNode parameter = estimate.path("parameters").path(each.name());
            lines.add(format(
                    row,
                    each.name() + (parameter.has("note") ? " *" : ""),
                    rounded(parameter, "/mean"),
                    rounded(parameter, "/sd"),
                    interval(parameter, "/interval68"),
                    interval(parameter, "/interval95")));
        }
        lines.add("");
        lines.addAll(ErrorBudgetText.lines(estimate));
        for (JsonNode parameter : estimate.path("parameters")) {
            if (parameter.has("note")) {
                lines.add("  * " + parameter.path("note").asText());
            }
        }
        lines.add("  Errors are " + estimate.path("errors").asText() + ". " + biasCorrection(estimate));
        lines.add("  " + diagnostics(estimate));
        List<String> passed = estimate.at("/health/checks")
                .valueStream()
                .filter(check -> check.path("passed").asBoolean())
                .map(check -> UserText.printable(check.path("name").asText()))
                .toList();
        if (!passed.isEmpty()) {
            lines.add("  Checks passed: " + String.join(", ", passed) + ".");
        }
        describeContaminants(report.contaminants(), lines);
        JsonNode comparison = estimate.path("comparison");
        lines.addAll(TensionText.lines(estimate));
        if (comparison.has("logBayesFactor")) {
            lines.add(format(
                    "  On the same data, this model has a log Bayes factor of %+.2f%s.",
                    comparison.path("logBayesFactor").asDouble(),
                    comparison.has("deltaChi2")
                            ? format(
                                    " and a delta chi2 of %+.1f",
                                    comparison.path("deltaChi2").asDouble())
                            : ""));
        }
        return lines;
    }

    /** The cosmology in one line. */
    public static String headline(Report report) {
        return format("%7d objects", report.estimate().path("n").asInt()) + cosmology(report);
    }

    /** The same without the number of objects. */
    public static String cosmology(Report report) {
        JsonNode estimate = report.estimate();
        StringBuilder line = new StringBuilder();
        for (Parameter each : report.parameters()) {
            if (each.role() == Parameter.Role.COSMOLOGY) {
                JsonNode parameter = estimate.path("parameters").path(each.name());
                line.append(format(
                        "   %s = %.3f +/- %.3f",
                        each.name(),
                        parameter.path("mean").asDouble(),
                        parameter.path("sd").asDouble()));
            }
        }
        return line + blinded(estimate);
    }

    private static String blinded(JsonNode estimate) {
        return estimate.path("blinded").asBoolean() ? " (BLINDED)" : "";
    }

    public static List<String> warnings(JsonNode estimate) {
        return EstimateWarnings.of(estimate).stream()
                .map(warning -> estimate.path("analysis").asText() + ": " + warning.text())
                .toList();
    }

    private static String biasCorrection(JsonNode estimate) {
        JsonNode correction = estimate.path("biasCorrection");
        if (correction.has("simulation")) {
            return format(
                    "The bias of %d objects is corrected by a simulation of %d.",
                    correction.path("objects").asInt(),
                    correction.at("/simulation/objects").asInt());
        }
        if (estimate.has("likelihood")) {
            return "The " + estimate.path("likelihood").asText()
                    + " likelihood models the selection, and no simulation corrects it.";
        }
        return correction.path("objects").asInt() == 0
                ? "No bias correction was applied here."
                : "A bias correction was applied to "
                        + correction.path("objects").asInt() + " objects.";
    }

    private static String diagnostics(JsonNode estimate) {
        JsonNode diagnostics = estimate.path("diagnostics");
        String work = diagnostics.has("steps")
                ? diagnostics.path("steps").asInt() + " Metropolis steps"
                : format(
                        "%d refreshes; log evidence %.2f",
                        diagnostics.path("refreshes").asInt(),
                        estimate.path("logEvidence").asDouble());
        return format(
                "%.0f effective samples after %s.", diagnostics.path("ess").asDouble(), work);
    }

    private static void describeContaminants(JsonNode contaminants, List<String> lines) {
        if (!contaminants.path("populations").isEmpty()) {
            lines.add(format(
                    "  Expected non-Ia: %.1f of %d unconfirmed objects%s.",
                    contaminants.path("expectedNonIa").asDouble(),
                    contaminants.path("unconfirmed").asInt(),
                    contaminants.has("uncorrectedExpectedNonIa")
                            ? format(
                                    " (%.1f uncorrected)",
                                    contaminants
                                            .path("uncorrectedExpectedNonIa")
                                            .asDouble())
                            : ""));
        }
        if (contaminants.has("forms")) {
            lines.add("");
            lines.add(format("  %-16s %14s %12s %12s", "contaminant", "log evidence", "probability", "delta chi2"));
            for (JsonNode form : contaminants.path("forms")) {
                lines.add(format(
                        "  %-16s %14.2f %12.3f %12.1f",
                        form.path("contaminant").asText(),
                        form.path("logEvidence").asDouble(),
                        form.path("probability").asDouble(),
                        form.path("deltaChi2").asDouble()));
            }
        }
    }

    private static String interval(JsonNode parameter, String pointer) {
        return rounded(parameter, pointer + "/0") + " to " + rounded(parameter, pointer + "/1");
    }

    private static String rounded(JsonNode parameter, String pointer) {
        return rounded(parameter.at(pointer).asDouble(), parameter.path("sd").asDouble());
    }

    /** To the place that shows two digits of the standard deviation. */
    static String rounded(double value, double sd) {
        double places = 1 - Math.floor(Math.log10(sd));
        return format("%." + (int) Math.max(0, Math.min(8, places)) + "f", value);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would forbid the computed format above.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
