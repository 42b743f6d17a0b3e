package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** What is wrong with an estimate, in the words that the terminal and the pages both use. */
@Internal
public final class EstimateWarnings {
    /** Below this share of particles moved, copies made by resampling still dominate. */
    private static final double WELL_MIXED = 0.5;

    /** One that is not {@code grave} is about a result that may well be right. */
    public record Warning(boolean grave, String text) {}

    private EstimateWarnings() {}

    public static List<Warning> of(JsonNode estimate) {
        List<Warning> warnings = new ArrayList<>();
        Consumer<String> grave = text -> warnings.add(new Warning(true, text));
        if (estimate.path("n").asInt() == 0) {
            grave.accept("no object is in the sample, so this is "
                    + (estimate.has("probes") ? "the result of the other probes alone" : "the prior"));
        }
        estimate.at("/health/atPriorEdge")
                .properties()
                .forEach(edge -> warnings.add(new Warning(
                        false,
                        edge.getKey() + " piles up against the "
                                + edge.getValue().asText() + " edge of its prior")));
        estimate.at("/health/warnings").forEach(warning -> grave.accept(warning.asText()));
        JsonNode drift = estimate.at("/health/drift");
        if (drift.path("alarm").asBoolean()) {
            grave.accept(String.format(
                    Locale.ROOT,
                    "drift: the last %d objects lie %+.3f mag from the rest (%.1f sigma)",
                    drift.path("window").asInt(),
                    drift.path("offset").asDouble(),
                    drift.path("significance").asDouble()));
        }
        if (!estimate.at("/diagnostics/converged").asBoolean(true)) {
            grave.accept("the chain did not pass the spectral convergence test");
        }
        if (estimate.at("/diagnostics/moved").asDouble(1) < WELL_MIXED) {
            grave.accept("the last refresh moved under half of the particles; check the result with more --particles");
        }
        return warnings;
    }
}
