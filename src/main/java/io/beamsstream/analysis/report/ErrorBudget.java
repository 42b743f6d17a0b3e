package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.biascor.OffsetErrors;
import io.beamsstream.model.parameter.Parameter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/**
 * Splits each cosmological parameter's error, by its linear regression on the systematics' amplitudes over the particles.
 * The scatter that is left is the statistical error. For a Gaussian posterior, that and each systematic's part are exactly
 * what fits with no systematic, and with that one alone, would give.
 */
final class ErrorBudget {
    /** Relative to each variance. It lets a set of particles that has collapsed still be inverted. */
    private static final double RIDGE = 1e-9;

    private ErrorBudget() {}

    /** Adds nothing if no amplitude is free. */
    static void describe(PosteriorSamples<?> samples, ObjectNode estimate) {
        int[] amplitudes = samples.withRole(Parameter.Role.SYSTEMATIC);
        int count = amplitudes.length;
        if (count == 0) {
            return;
        }
        int[] all = IntStream.concat(IntStream.of(amplitudes), IntStream.of(samples.withRole(Parameter.Role.COSMOLOGY)))
                .toArray();
        double[][] covariance = samples.covariance(all);
        RealMatrix ofAmplitudes = new Array2DRowRealMatrix(covariance, false).getSubMatrix(0, count - 1, 0, count - 1);
        for (int k = 0; k < count; k++) {
            ofAmplitudes.addToEntry(k, k, RIDGE * covariance[k][k] + Float.MIN_NORMAL);
        }
        RealMatrix precision =
                new CholeskyDecomposition(ofAmplitudes, 1, 0).getSolver().getInverse();
        // A regression also explains this share of any scatter by chance.
        double chance = Math.min(0.5, count * StatUtils.sumSq(samples.weights));
        ObjectNode budget = estimate.putObject("errorBudget");
        for (int i = count; i < all.length; i++) {
            double[] slopes = precision.operate(Arrays.copyOf(covariance[i], count));
            double total = covariance[i][i];
            double left = (total - Whitening.dot(slopes, covariance[i], count)) / (1 - chance);
            double statistical = Math.max(0, Math.min(total, left));
            ObjectNode parts = budget.putObject(samples.parameters().get(all[i]).name())
                    .put("statistical", Math.sqrt(statistical))
                    .put("systematic", Math.sqrt(total - statistical))
                    .put("total", Math.sqrt(total))
                    .putObject("bySystematic");
            // The modes of a bias correction are one line, and so the amplitudes go by groups.
            Map<String, List<Integer>> lines = IntStream.range(0, count)
                    .boxed()
                    .collect(Collectors.groupingBy(
                            k -> lineOf(samples.parameters().get(amplitudes[k])),
                            LinkedHashMap::new,
                            Collectors.toList()));
            lines.forEach((name, members) ->
                    parts.put(name, partOf(members.stream().mapToInt(k -> k).toArray(), slopes, precision)));
        }
    }

    private static String lineOf(Parameter amplitude) {
        return amplitude.name().startsWith(Shifts.PREFIX)
                ? amplitude.name().substring(Shifts.PREFIX.length())
                : OffsetErrors.NAME;
    }

    /** The error that some amplitudes add while the others are held. */
    private static double partOf(int[] members, double[] slopes, RealMatrix precision) {
        if (members.length == 1) {
            return Math.abs(slopes[members[0]]) / Math.sqrt(precision.getEntry(members[0], members[0]));
        }
        RealVector own = new ArrayRealVector(
                IntStream.of(members).mapToDouble(k -> slopes[k]).toArray());
        return Math.sqrt(own.dotProduct(
                MatrixUtils.inverse(precision.getSubMatrix(members, members)).operate(own)));
    }
}
