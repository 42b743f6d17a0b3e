package io.beamsstream.model.population;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * For each subsurvey and bin of redshift, the mean Hubble residual, stretch and colour of its Ia against those that the model
 * predicts for the ones that are found. Each object is weighted by its probability of being a Ia. What the model
 * misses in a simulation that corrects it is added to the prediction, so the data are then held to that simulation.
 */
final class SubsurveyCheck implements ModelCheck<SaltObject> {
    /** In the order of {@link PopulationMixture#fit}'s predictions. */
    private static final String[] QUANTITIES = {"residual", "x1", "c"};

    private static final String[] IN_WORDS = {"Hubble residual", "stretch", "colour"};
    private static final int MODULUS = 3;

    private static final double[] EDGES = {0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1, 1.2, 1.5, 3};

    /** Fewer Ia than this cannot measure their own scatter. */
    private static final double FEWEST_IA = 5;

    /** For each quantity of each subsurvey. Seven subsurveys that follow the model then raise a warning once in 500 fits. */
    private static final double FALSE_ALARM = 1e-4;

    /** A limit this many of its prior's sds from the stated depth is being held back by that prior. */
    private static final double FAR_FROM_DEPTH = 2;

    /** The selection curve is drawn at this many points, to this many widths each side of its limit. */
    private static final int CURVE_POINTS = 13;

    private static final double CURVE_REACH = 3;

    private static final class Bin {
        int objects;
        double weight;
        final double[] observed = new double[QUANTITIES.length];
        final double[] predicted = new double[QUANTITIES.length];
        final double[] squares = new double[QUANTITIES.length];

        /** From the scatter about the prediction, and not about the bin's own mean, which errs towards silence. */
        double errorOfSum(int quantity) {
            return Math.sqrt(Math.max(squares[quantity], Double.MIN_NORMAL));
        }
    }

    private final List<SubsurveyParameters> subsurveys;
    private final Bin[][] bins;

    SubsurveyCheck(List<SubsurveyParameters> subsurveys) {
        this.subsurveys = subsurveys;
        bins = new Bin[subsurveys.size()][EDGES.length - 1];
        Arrays.stream(bins).forEach(row -> Arrays.setAll(row, unused -> new Bin()));
    }

    @Override
    public void tally(SaltObject object, double iaProbability, double[] predictions, int sign) {
        int index = 0;
        while (object.z() > EDGES[index + 1]) {
            index++;
        }
        Bin bin = bins[object.subsurvey()][index];
        double[] observed = {object.trippExcess() - predictions[MODULUS], object.x1(), object.c()};
        bin.objects += sign;
        bin.weight += sign * iaProbability;
        for (int i = 0; i < observed.length; i++) {
            double miss = iaProbability * (observed[i] - predictions[i]);
            bin.observed[i] += sign * iaProbability * observed[i];
            bin.predicted[i] += sign * iaProbability * predictions[i];
            bin.squares[i] += sign * miss * miss;
        }
    }

    @Override
    public void describe(
            List<ParameterValues> draws, JsonNode simulated, ObjectNode health, Consumer<String> warnings) {
        ArrayNode list = health.putArray("subsurveys");
        for (int s = 0; s < bins.length; s++) {
            SubsurveyParameters subsurvey = subsurveys.get(s);
            Consumer<String> named =
                    warning -> warnings.accept("subsurvey " + UserText.quote(subsurvey.name) + ": " + warning);
            ObjectNode json = list.addObject()
                    .put("name", subsurvey.name)
                    .put(
                            "n",
                            Arrays.stream(bins[s]).mapToInt(bin -> bin.objects).sum());
            JsonNode reference = entryOf(
                    simulated.path("subsurveys"),
                    entry -> entry.path("name").asText().equals(subsurvey.name));
            describeBins(bins[s], reference.path("bins"), json, named);
            if (!subsurvey.isComplete()) {
                describeSelection(subsurvey, draws, json, named);
            }
        }
    }

    private static void describeBins(Bin[] bins, JsonNode simulated, ObjectNode json, Consumer<String> warnings) {
        ArrayNode list = json.putArray("bins");
        double[] chiSquared = new double[QUANTITIES.length];
        for (int index = 0; index < bins.length; index++) {
            Bin bin = bins[index];
            if (bin.weight >= FEWEST_IA) {
                ObjectNode entry = list.addObject()
                        .put("zMin", EDGES[index])
                        .put("zMax", EDGES[index + 1])
                        .put("n", bin.objects);
                double edge = EDGES[index];
                JsonNode reference =
                        entryOf(simulated, each -> each.path("zMin").asDouble() == edge);
                for (int i = 0; i < QUANTITIES.length; i++) {
                    JsonNode own = reference.path(QUANTITIES[i]);
                    double miss = own.path("observed").asDouble()
                            - own.path("predicted").asDouble();
                    double observed = bin.observed[i] / bin.weight;
                    double predicted = bin.predicted[i] / bin.weight + miss;
                    double error = Math.hypot(
                            bin.errorOfSum(i) / bin.weight, own.path("error").asDouble());
                    chiSquared[i] += Math.pow((observed - predicted) / error, 2);
                    entry.putObject(QUANTITIES[i])
                            .put("observed", rounded(observed))
                            .put("predicted", rounded(predicted))
                            .put("error", rounded(error));
                }
            }
        }
        ArrayNode disagreeing = json.putArray("disagrees");
        for (int i = 0; i < QUANTITIES.length && !list.isEmpty(); i++) {
            if (RegularizedGamma.Q.value(list.size() / 2.0, chiSquared[i] / 2) < FALSE_ALARM) {
                disagreeing.add(QUANTITIES[i]);
                warnings.accept(String.format(
                        Locale.ROOT,
                        "its mean %s disagrees with the %s (chi2 %.0f in %d bins of redshift)",
                        IN_WORDS[i],
                        simulated.isEmpty() ? "model" : "model, by more than in the simulation",
                        chiSquared[i],
                        list.size()));
            }
        }
    }

    private static void describeSelection(
            SubsurveyParameters subsurvey, List<ParameterValues> draws, ObjectNode json, Consumer<String> warnings) {
        double limit = draws.stream().mapToDouble(subsurvey::limitAt).average().orElseThrow();
        double width = draws.stream().mapToDouble(subsurvey::widthAt).average().orElseThrow();
        ArrayNode curve = json.put("depth", subsurvey.depth).putArray("selection");
        for (int i = 0; i < CURVE_POINTS; i++) {
            double mB = limit + CURVE_REACH * width * (2.0 * i / (CURVE_POINTS - 1) - 1);
            double[] depths = draws.stream()
                    .mapToDouble(draw -> (subsurvey.limitAt(draw) - mB) / subsurvey.widthAt(draw))
                    .sorted()
                    .toArray();
            DoubleUnaryOperator quantile =
                    share -> rounded(Math.exp(NormalTail.logCdf(depths[(int) (share * depths.length)])));
            curve.addObject()
                    .put("mB", rounded(mB))
                    .put("found", quantile.applyAsDouble(0.5))
                    .putArray("interval68")
                    .add(quantile.applyAsDouble(0.16))
                    .add(quantile.applyAsDouble(0.84));
        }
        if (Math.abs(limit - subsurvey.depth) > FAR_FROM_DEPTH * SubsurveyParameters.DEPTH_SD) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "its limit is %.1f, far from the stated depth of %s. Check --subsurvey",
                    limit,
                    subsurvey.depth));
        }
    }

    private static JsonNode entryOf(JsonNode list, Predicate<JsonNode> wanted) {
        return list.valueStream().filter(wanted).findFirst().orElse(MissingNode.getInstance());
    }

    /** Every estimate carries hundreds of these. */
    private static double rounded(double value) {
        return Math.rint(value * 1e5) / 1e5;
    }
}
