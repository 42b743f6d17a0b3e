package io.beamsstream.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.UserText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An estimate's comparisons, splits and tensions, for people to read. */
final class TensionText {
    private TensionText() {}

    static List<String> lines(JsonNode estimate) {
        List<String> lines = new ArrayList<>();
        JsonNode comparison = estimate.path("comparison");
        if (comparison.isObject()) {
            lines.add(String.format(
                    Locale.ROOT,
                    "  Against %s, in %s and %s: %.2f times the contour area, shifted by %.1f %s.",
                    comparison.path("reference").asText(),
                    comparison.at("/parameters/0").asText(),
                    comparison.at("/parameters/1").asText(),
                    comparison.path("areaRatio").asDouble(),
                    comparison.path("shiftSigmas").asDouble(),
                    comparison.has("pValue")
                            ? String.format(
                                    Locale.ROOT,
                                    "sigma (%s samples, p = %.2g)",
                                    comparison.path("samples").asText(),
                                    comparison.path("pValue").asDouble())
                            : "sigma of its own, which is no test of tension"));
        }
        if (estimate.has("probeTension")) {
            lines.add("  The supernovae against the other probes: " + tension(estimate.path("probeTension")) + ".");
        }
        JsonNode splits = estimate.path("splits");
        for (JsonNode test : splits.path("tests")) {
            lines.addAll(List.of(
                    "", "  Split " + UserText.printable(test.path("name").asText()) + ": " + verdict(test)));
            test.path("sides").forEach(side -> lines.add(side(side)));
        }
        if (splits.has("pValue")) {
            lines.addAll(List.of(
                    "",
                    String.format(
                            Locale.ROOT,
                            "  The worst tension of the %d tried has p = %.2g.",
                            splits.path("tried").asInt(),
                            splits.path("pValue").asDouble())));
        }
        return lines;
    }

    private static String verdict(JsonNode test) {
        return Stream.of(
                        test.has("tension") ? tension(test.path("tension")) : "",
                        test.path("note").asText())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
    }

    private static String tension(JsonNode tension) {
        return String.format(
                Locale.ROOT,
                "%.1f sigma (chi2 %.1f for %d, p = %.2g)",
                tension.path("sigmas").asDouble(),
                tension.path("chi2").asDouble(),
                tension.path("dof").asInt(),
                tension.path("pValue").asDouble());
    }

    private static String side(JsonNode side) {
        StringBuilder line = new StringBuilder(String.format(
                Locale.ROOT,
                "    %-24s %7d %s",
                UserText.printable(side.path("label").asText()),
                side.path("n").asInt(),
                side.path("n").asInt() == 1 ? "object" : "objects"));
        side.path("parameters").properties().forEach(each -> {
            double sd = each.getValue().path("sd").asDouble();
            line.append("   " + each.getKey() + " = "
                    + EstimateText.rounded(each.getValue().path("mean").asDouble(), sd) + " +/- "
                    + EstimateText.rounded(sd, sd));
        });
        return line + (side.has("failure") ? "   " + side.path("failure").asText() : "");
    }
}
