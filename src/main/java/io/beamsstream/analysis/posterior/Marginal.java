package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The posterior of one number, from weighted samples. */
@Internal
public final class Marginal {
    /** The mass within one standard deviation of a Gaussian, which is what "68%" stands for. */
    private static final double ONE_SIGMA = 0.682689;

    private final double[] sorted;
    private final double[] weights;
    public final double mean;
    public final double sd;

    /** The weights must add up to one. */
    Marginal(SortedValues values, double[] normalisedWeights) {
        sorted = values.ascending;
        weights = new double[sorted.length];
        for (int i = 0; i < sorted.length; i++) {
            weights[values.places[i]] += normalisedWeights[i];
        }
        double sum = 0;
        for (int i = 0; i < sorted.length; i++) {
            sum += weights[i] * sorted[i];
        }
        mean = sum;
        double squares = 0;
        for (int i = 0; i < sorted.length; i++) {
            squares += weights[i] * (sorted[i] - mean) * (sorted[i] - mean);
        }
        sd = Math.sqrt(squares);
    }

    /** Of a quantity worked out from equally weighted draws. */
    public static <D> Marginal over(List<D> draws, ToDoubleFunction<D> quantity) {
        double[] weights = new double[draws.size()];
        Arrays.fill(weights, 1.0 / weights.length);
        return new Marginal(
                new SortedValues(draws.stream().mapToDouble(quantity).toArray()), weights);
    }

    public double quantile(double probability) {
        int index = 0;
        for (double reached = weights[0]; reached < probability && index < sorted.length - 1; ) {
            reached += weights[++index];
        }
        return sorted[index];
    }

    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("mean", mean)
                .put("sd", sd)
                .put("median", quantile(0.5));
        json.putArray("interval68").add(low68()).add(high68());
        json.putArray("interval95").add(quantile(0.025)).add(quantile(0.975));
        return json;
    }

    public double low68() {
        return quantile((1 - ONE_SIGMA) / 2);
    }

    public double high68() {
        return quantile((1 + ONE_SIGMA) / 2);
    }
}
