package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;
import static java.util.Map.entry;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Cosmology;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A value for every parameter of the population model, under the name that estimates give it. */
@Internal
public final class Truth {
    /** Unless it is given, it is whatever makes the universe flat. */
    private static final String OMEGA_LAMBDA = "omega_lambda";

    /** Far beyond every prior, and yet no sum of such values overflows. */
    private static final double LARGEST = 1e6;

    private static final Set<String> POSITIVE = Set.of("h0", "A", "beta_dust", "tau", "width");
    private static final Set<String> NOT_NEGATIVE =
            Set.of("omega_m", "sigma_ia", "c_sd", "x1_sd", "sigma_non_ia", "x1_sd_non_ia", "c_sd_non_ia");

    /** The populations are round numbers near what the DES supernovae give. */
    private static final Map<String, Double> STANDARD = Map.ofEntries(
            entry("omega_m", 0.3),
            entry("w0", -1.0),
            entry("wa", 0.0),
            entry("h0", 70.0),
            entry("sigma_ia", 0.08),
            entry("alpha", 0.15),
            entry("beta", 2.1),
            entry("beta_dust", 3.5),
            entry("tau", 0.08),
            entry("gamma", 0.03),
            entry("beta_dust_step", -0.2),
            entry("tau_step", 0.1),
            entry("c_mean", -0.07),
            entry("c_sd", 0.05),
            entry("x1_slope", 0.2),
            entry("x1_sd", 0.95),
            entry("A", 1.0),
            entry("sigma_non_ia", 0.6),
            entry("a0", 1.5),
            entry("a1", -2.5),
            entry("a2", 1.2),
            entry("a3", 0.0),
            entry("d", 0.0),
            entry("x1_mean_non_ia", -0.2),
            entry("x1_sd_non_ia", 1.2),
            entry("c_mean_non_ia", 0.04),
            entry("c_sd_non_ia", 0.12));

    private static final Map<String, Double> STANDARD_IN_EACH_SUBSURVEY = Map.of("x1_mean", -0.1, "c_offset", 0.0);
    private static final double STANDARD_WIDTH = 0.3;

    private final Map<String, Double> values;

    private Truth(Map<String, Double> values) {
        this.values = values;
    }

    public static Truth standard() {
        Map<String, Double> values = new HashMap<>(STANDARD);
        for (Subsurvey subsurvey : Subsurvey.values()) {
            STANDARD_IN_EACH_SUBSURVEY.forEach((name, value) -> values.put(name + "." + subsurvey, value));
            if (!subsurvey.isComplete()) {
                values.put("limit." + subsurvey, subsurvey.depth());
                values.put("width." + subsurvey, STANDARD_WIDTH);
            }
        }
        return new Truth(values);
    }

    /** With these values in place of its own. An unknown name or an impossible value is refused. */
    public Truth with(Map<String, Double> overrides) {
        Map<String, Double> merged = new HashMap<>(values);
        overrides.forEach((name, value) -> {
            if (!values.containsKey(name) && !name.equals(OMEGA_LAMBDA)) {
                throw new IllegalArgumentException("there is no parameter " + UserText.quote(name) + ". There are "
                        + String.join(", ", asMap().keySet()));
            }
            String kind = name.replaceFirst("\\..*", "");
            require(Math.abs(value) <= LARGEST, name + " must be a number within ±1e6");
            require(value > 0 || !POSITIVE.contains(kind), name + " must be positive");
            require(value >= 0 || !NOT_NEGATIVE.contains(kind), name + " cannot be negative");
            merged.put(name, value);
        });
        Truth truth = new Truth(merged);
        require(truth.cosmology().isPhysical(), "that cosmology is not physical below z = 3");
        require(1 + truth.get("d") * Subsurvey.DEEP.farthest > 0, "d puts a pole of the offset within the survey");
        return truth;
    }

    public Map<String, Double> asMap() {
        Map<String, Double> all = new TreeMap<>(values);
        all.put(OMEGA_LAMBDA, cosmology().omegaLambda());
        return all;
    }

    public Cosmology cosmology() {
        double omegaM = get("omega_m");
        return new Cosmology(omegaM, values.getOrDefault(OMEGA_LAMBDA, 1 - omegaM), get("w0"), get("wa"), get("h0"));
    }

    /** The mB at which half are found. Infinite if the subsurvey is complete. */
    /** Each subsurvey's limit by its name, and infinity for one that is complete. */
    public Map<String, Double> depths() {
        Map<String, Double> depths = new LinkedHashMap<>();
        for (Subsurvey subsurvey : Subsurvey.values()) {
            depths.put(subsurvey.toString(), subsurvey.isComplete() ? subsurvey.depth() : limit(subsurvey));
        }
        return depths;
    }

    double limit(Subsurvey subsurvey) {
        return subsurvey.isComplete() ? Double.POSITIVE_INFINITY : get("limit", subsurvey);
    }

    double width(Subsurvey subsurvey) {
        return subsurvey.isComplete() ? 0 : get("width", subsurvey);
    }

    double get(String name, Subsurvey subsurvey) {
        return get(name + "." + subsurvey);
    }

    double get(String name) {
        Double value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("there is no parameter " + name);
        }
        return value;
    }
}
