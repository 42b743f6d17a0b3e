package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;
import static java.util.Map.entry;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.parameter.ContaminantPopulation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** A value for every parameter of the population model, under the name that estimates give it, and the survey that they describe. */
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

    /** They move a limit with redshift and colour, as under --band-selection, and are zero unless they are given. */
    private static final List<String> LIMIT_TERMS = List.of("limit_slope", "limit_colour");

    /** What each population of contaminants after the first has of its own. */
    private static final List<String> OF_A_POPULATION = List.of("share", "sigma_non_ia", "a0", "a1", "a2", "a3", "d");

    private final SurveyDesign design;
    private final Map<String, Double> values;

    /** Whether the contaminants' offsets are from the Ia relation, and not from Hubble's law. */
    private final boolean linked;

    private Truth(SurveyDesign design, Map<String, Double> values, boolean linked) {
        this.design = design;
        this.values = values;
        this.linked = linked;
    }

    public static Truth standard() {
        return standard(SurveyDesign.STANDARD);
    }

    public static Truth standard(SurveyDesign design) {
        return standard(design, 1, true);
    }

    /** Further populations of contaminants have no share until they are given one. */
    static Truth standard(SurveyDesign design, int populations, boolean linked) {
        Map<String, Double> values = new HashMap<>(STANDARD);
        for (Subsurvey subsurvey : design.subsurveys()) {
            STANDARD_IN_EACH_SUBSURVEY.forEach((name, value) -> values.put(nameIn(name, subsurvey), value));
            if (!subsurvey.isComplete()) {
                values.put(nameIn("limit", subsurvey), subsurvey.depth());
                values.put(nameIn("width", subsurvey), STANDARD_WIDTH);
                LIMIT_TERMS.forEach(name -> values.put(nameIn(name, subsurvey), 0.0));
            }
        }
        for (int number = 2; number <= populations; number++) {
            for (String name : OF_A_POPULATION) {
                values.put(name + "_" + number, 0.0);
            }
        }
        return new Truth(design, values, linked);
    }

    public SurveyDesign design() {
        return design;
    }

    /** In another design of the same subsurveys. */
    public Truth in(SurveyDesign other) {
        return new Truth(other, values, linked);
    }

    /** With whatever dark energy makes it flat. */
    public Truth flat() {
        Map<String, Double> rest = new HashMap<>(values);
        rest.remove(OMEGA_LAMBDA);
        return new Truth(design, rest, linked);
    }

    /** With these values in place of its own. An unknown name or an impossible value is refused. */
    public Truth with(Map<String, Double> overrides) {
        Map<String, Double> merged = new HashMap<>(values);
        overrides.forEach((name, value) -> {
            if (!names().contains(name)) {
                throw new IllegalArgumentException(
                        "there is no parameter " + UserText.quote(name) + ". There are " + String.join(", ", names()));
            }
            String kind = kindOf(name);
            require(Math.abs(value) <= LARGEST, name + " must be a number within ±1e6");
            require(value > 0 || !POSITIVE.contains(kind), name + " must be positive");
            require(value >= 0 || !NOT_NEGATIVE.contains(kind), name + " cannot be negative");
            merged.put(name, value);
        });
        Truth truth = new Truth(design, merged, linked);
        require(truth.cosmology().isPhysical(), "that cosmology is not physical below z = 3");
        double farthest = design.subsurveys().stream()
                .mapToDouble(Subsurvey::farthest)
                .max()
                .orElse(0);
        for (ContaminantPopulation population : truth.contaminants()) {
            require(1 + population.d() * farthest > 0, "d puts a pole of the offset within the survey");
            require(population.share() >= 0, "the contaminants' shares must be from 0 to 1, and so must their sum");
        }
        return truth;
    }

    /** A limit that does not move has no terms for it, as in the default likelihood. */
    public Map<String, Double> asMap() {
        Map<String, Double> all = new TreeMap<>(values);
        all.entrySet().removeIf(each -> isLimitTerm(each.getKey()) && each.getValue() == 0);
        all.put(OMEGA_LAMBDA, cosmology().omegaLambda());
        return all;
    }

    public Cosmology cosmology() {
        double omegaM = get("omega_m");
        return new Cosmology(omegaM, values.getOrDefault(OMEGA_LAMBDA, 1 - omegaM), get("w0"), get("wa"), get("h0"));
    }

    /**
     * Each subsurvey's limit by its name, and infinity for one that is complete. Where limits move, it is the stated depth,
     * since that places their pivot.
     */
    public Map<String, Double> depths() {
        Map<String, Double> depths = new LinkedHashMap<>();
        for (Subsurvey subsurvey : design.subsurveys()) {
            depths.put(subsurvey.name(), hasMovingLimit() ? subsurvey.depth() : limit(subsurvey));
        }
        return depths;
    }

    public boolean hasMovingLimit() {
        return asMap().keySet().stream().anyMatch(Truth::isLimitTerm);
    }

    SortedSet<String> names() {
        SortedSet<String> names = new TreeSet<>(values.keySet());
        names.add(OMEGA_LAMBDA);
        return names;
    }

    /** The first has whatever share the others leave. */
    List<ContaminantPopulation> contaminants() {
        List<ContaminantPopulation> populations = new ArrayList<>();
        for (int number = 2; values.containsKey("share_" + number); number++) {
            populations.add(contaminants("_" + number, get("share_" + number)));
        }
        double others =
                populations.stream().mapToDouble(ContaminantPopulation::share).sum();
        populations.add(0, contaminants("", 1 - others));
        return populations;
    }

    /** The mB at which half are found. Infinite if the subsurvey is complete. */
    double limit(Subsurvey subsurvey) {
        return subsurvey.isComplete() ? Double.POSITIVE_INFINITY : get("limit", subsurvey);
    }

    double width(Subsurvey subsurvey) {
        return subsurvey.isComplete() ? 0 : get("width", subsurvey);
    }

    double get(String name, Subsurvey subsurvey) {
        return get(nameIn(name, subsurvey));
    }

    double get(String name) {
        Double value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("there is no parameter " + name);
        }
        return value;
    }

    private ContaminantPopulation contaminants(String suffix, double share) {
        return new ContaminantPopulation(
                share,
                get("sigma_non_ia" + suffix),
                get("a0" + suffix),
                get("a1" + suffix),
                get("a2" + suffix),
                get("a3" + suffix),
                get("d" + suffix),
                linked);
    }

    private static String nameIn(String name, Subsurvey subsurvey) {
        return name + "." + subsurvey.plainName();
    }

    private static boolean isLimitTerm(String name) {
        return LIMIT_TERMS.contains(kindOf(name));
    }

    private static String kindOf(String name) {
        return name.replaceFirst("\\..*", "");
    }
}
