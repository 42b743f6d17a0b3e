package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.ContaminantForm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The survey that an estimate of the population likelihood describes. A blinded one is taken as it stands. */
@Internal
public final class EstimatedTruth {
    /** A standard subsurvey's images serve one that reaches this many times as far, as a bin's far edge may. */
    private static final double STRETCHED_REACH = 1.3;

    /** What an estimate lacks of these is zero, and not what the standard survey has. */
    private static final List<String> OFFSET = List.of("a0", "a1", "a2");

    /** Whatever its options, the population likelihood has these. */
    private static final List<String> REQUIRED = List.of(
            "omega_m", "h0", "sigma_ia", "alpha", "beta", "beta_dust", "tau", "c_mean", "c_sd", "x1_slope", "x1_sd");

    private static final Pattern FIXED = Pattern.compile("fixed\\((-?[\\d.]+(E-?\\d+)?)\\)");

    private final JsonNode estimate;

    private EstimatedTruth(JsonNode estimate) {
        this.estimate = estimate;
    }

    /**
     * Each parameter is at its posterior mean. Each subsurvey has the plan of the shallowest standard one that reaches it.
     *
     * @throws IllegalArgumentException if this is not such an estimate
     */
    public static Truth of(JsonNode estimate, Consumer<String> warnings) {
        require(
                estimate.path("parameters").isObject(),
                "this is not an estimate. Give what fit --json prints, or what /api/estimate returns");
        require(
                estimate.path("likelihood").asText().equals("population"),
                "this is an estimate of the distance likelihood, which has no populations or selection."
                        + " Fit with --likelihood population");
        if (estimate.has("redshifts")) {
            warnings.accept("the estimate has photometric redshifts. Simulated hosts have spectra unless"
                    + " --photo-z-error is given");
        }
        return new EstimatedTruth(estimate).truth(warnings);
    }

    private Truth truth(Consumer<String> warnings) {
        List<Classifier.Bin> probabilities = probabilities();
        SurveyDesign design = new SurveyDesign(
                subsurveys(
                        probabilities.stream()
                                .mapToDouble(Classifier.Bin::count)
                                .sum(),
                        warnings),
                Classifier.following(probabilities),
                true);
        Map<String, Double> values = values();
        REQUIRED.forEach(name -> require(values.containsKey(name), "the estimate has no parameter " + name));
        OFFSET.forEach(name -> values.putIfAbsent(name, 0.0));
        int populations = 1;
        while (values.containsKey("share_" + (populations + 1))) {
            populations++;
        }
        boolean linked = !estimate.path("contaminant").asText().equals(ContaminantForm.UNLINKED.toString());
        Truth standard = Truth.standard(design, populations, linked);
        // Systematics, and the distributions of photometric redshifts, say nothing of the sky that is simulated.
        values.keySet().retainAll(standard.names());
        return standard.with(values);
    }

    private Map<String, Double> values() {
        Map<String, Double> values = new HashMap<>();
        for (Map.Entry<String, JsonNode> prior : estimate.path("priors").properties()) {
            Matcher fixed = FIXED.matcher(prior.getValue().asText());
            if (fixed.matches()) {
                values.put(prior.getKey(), Double.valueOf(fixed.group(1)));
            }
        }
        for (Map.Entry<String, JsonNode> parameter : estimate.path("parameters").properties()) {
            // Means keep the linear relations among parameters, but that of A is all in its tail.
            values.put(
                    parameter.getKey(),
                    number(parameter.getValue(), parameter.getKey().equals("A") ? "median" : "mean"));
        }
        return values;
    }

    /** Of the unconfirmed objects. An analysis with no contaminants has none. */
    private List<Classifier.Bin> probabilities() {
        List<Classifier.Bin> bins = new ArrayList<>();
        for (JsonNode bin : estimate.at("/health/calibration")) {
            double low = number(bin, "pMin");
            double high = number(bin, "pMax");
            require(low >= 0 && low < high && high <= 1 && number(bin, "n") > 0, "its health.calibration is damaged");
            bins.add(new Classifier.Bin(low, high, number(bin, "stated"), number(bin, "n")));
        }
        return bins;
    }

    /** An estimate counts the unconfirmed objects only in all, so they are taken to be those of the farthest subsurveys. */
    private List<Subsurvey> subsurveys(double unconfirmed, Consumer<String> warnings) {
        List<JsonNode> described = new ArrayList<>();
        for (JsonNode subsurvey : estimate.at("/health/subsurveys")) {
            if (!subsurvey.path("bins").isEmpty()) {
                described.add(subsurvey);
            } else if (number(subsurvey, "n") > 0) {
                warnings.accept("the subsurvey %s is left out, because its %d objects are too few to give its redshifts"
                        .formatted(
                                UserText.quote(subsurvey.path("name").asText()),
                                subsurvey.path("n").asInt()));
            }
        }
        require(!described.isEmpty(), "the estimate has too few objects to give any subsurvey's redshifts");
        described.sort(Comparator.comparingDouble(EstimatedTruth::meanRedshift));
        double confirmed =
                described.stream().mapToDouble(each -> number(each, "n")).sum() - unconfirmed;
        List<Subsurvey> subsurveys = new ArrayList<>();
        for (JsonNode subsurvey : described) {
            double count = number(subsurvey, "n");
            List<RedshiftShell> shells = shells(subsurvey);
            require(count > 0, "its health.subsurveys is damaged");
            subsurveys.add(new Subsurvey(
                    subsurvey.path("name").asText(),
                    count,
                    shells,
                    subsurvey.has("depth") ? number(subsurvey, "depth") : Double.POSITIVE_INFINITY,
                    // The shells already count only the objects that have a redshift.
                    Double.POSITIVE_INFINITY,
                    Math.max(0, Math.min(1, confirmed / count)),
                    planReaching(shells.get(shells.size() - 1).farthest())));
            confirmed -= count;
        }
        return subsurveys;
    }

    private static List<RedshiftShell> shells(JsonNode subsurvey) {
        List<RedshiftShell> shells = new ArrayList<>();
        for (JsonNode bin : subsurvey.path("bins")) {
            double near = number(bin, "zMin");
            double far = number(bin, "zMax");
            require(
                    near > 0 && near < far && far <= Cosmology.MAX_REDSHIFT && number(bin, "n") > 0,
                    "its health.subsurveys is damaged");
            shells.add(new RedshiftShell(near, far, number(bin, "n")));
        }
        return shells;
    }

    private static double meanRedshift(JsonNode subsurvey) {
        List<RedshiftShell> shells = shells(subsurvey);
        return shells.stream()
                        .mapToDouble(shell -> shell.share() * (shell.nearest() + shell.farthest()) / 2)
                        .sum()
                / shells.stream().mapToDouble(RedshiftShell::share).sum();
    }

    private static Cadence planReaching(double z) {
        return Subsurvey.STANDARD.stream()
                .filter(standard -> z <= STRETCHED_REACH * standard.farthest())
                .findFirst()
                .orElse(Subsurvey.DEEP)
                .cadence();
    }

    private static double number(JsonNode object, String field) {
        require(object.path(field).isNumber(), "the estimate is damaged: a field '" + field + "' is not a number");
        return object.path(field).doubleValue();
    }
}
