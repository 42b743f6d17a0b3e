package io.beamsstream.analysis.report;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.Parameter;
import java.util.Map;

/** Samples as the three text files that GetDist reads. */
@Internal
public final class GetDistChain {

    private GetDistChain() {}

    /** Each file's text, by its extension. */
    public static Map<String, String> files(PosteriorSamples<?> samples) {

        StringBuilder labels = new StringBuilder();
        StringBuilder ranges = new StringBuilder();
        for (Parameter parameter : samples.parameters()) {
            ParameterPrior prior = parameter.prior();
            labels.append(parameter.name() + "\t" + parameter.label().latex() + "\n");
            ranges.append(parameter.name() + "\t" + bound(prior.low()) + "\t" + bound(prior.high()) + "\n");
        }
        return Map.of("txt", rows(samples), "paramnames", labels.toString(), "ranges", ranges.toString());
    }

    /** The weight, minus the log posterior up to a constant, and then the parameters. */
    private static String rows(PosteriorSamples<?> samples) {
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < samples.points.length; row++) {
            double[] point = samples.points[row];
            text.append(samples.weights[row] * samples.points.length)
                    .append(' ')
                    .append(-samples.logLikelihoods[row] - samples.prior().logDensity(point));
            for (int i = 0; i < point.length; i++) {
                text.append(' ').append(samples.value(i, point));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static String bound(double value) {
        return Double.isInfinite(value) ? "N" : Double.toString(value);
    }
}
