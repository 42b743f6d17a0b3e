package io.beamsstream.validation;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.Map;
import java.util.TreeMap;

/** A mock whose contaminants are of two kinds that overlap. */
final class TwoPopulations {
    static final Map<String, Double> TRUTH = new TreeMap<>(Map.of(
            "omega_m",
            0.3,
            "a0",
            0.8,
            "a1",
            0.5,
            "sigma_non_ia",
            0.3,
            "share_2",
            0.35,
            "a0_2",
            2.2,
            "a1_2",
            -1.0,
            "sigma_non_ia_2",
            0.45));

    private TwoPopulations() {}

    static JsonNode fit(int populations) {
        return Engine.of("--cosmology flat-lcdm --contaminant linear --populations " + populations)
                .fit(
                        Detections.simulate(
                                "--count 5000 --offset 0.8,0.5 --sigma-non-ia 0.3 --second-share 0.35 --second-offset 2.2,-1 --second-sigma 0.45"))
                .estimate();
    }
}
