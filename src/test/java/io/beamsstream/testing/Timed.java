package io.beamsstream.testing;

import com.fasterxml.jackson.databind.JsonNode;

/** An estimate, and how long it took. */
public record Timed(double seconds, JsonNode estimate) {
    public static Timed since(long nanoTime, JsonNode estimate) {
        return new Timed((System.nanoTime() - nanoTime) / 1e9, estimate);
    }

    public double effectiveSamples() {
        return Json.number(estimate, "/diagnostics/ess");
    }
}
