package io.beamsstream.analysis.report;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.Parameter;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Samples as the text files that GetDist reads. */
@Internal
public final class GetDistChain {

    private GetDistChain() {}

    public static final List<String> EXTENSIONS = List.of("txt", "paramnames", "ranges", "properties.ini");

    /** Each file's text, by its extension. The label says what the samples are of. */
    public static Map<String, String> files(PosteriorSamples<?> samples, String label, boolean blinded) {
        Set<String> names = new HashSet<>();
        StringBuilder labels = new StringBuilder();
        StringBuilder ranges = new StringBuilder();
        for (Parameter parameter : samples.parameters()) {
            ParameterPrior prior = parameter.prior();
            // GetDist offers each as an attribute.
            String name = parameter.name().replaceAll("[^\\p{L}\\p{N}]", "_");
            while (!names.add(name)) {
                name += "_";
            }
            labels.append(name + "\t" + parameter.label().latex() + "\n");
            ranges.append(name + "\t" + bound(prior.low()) + "\t" + bound(prior.high()) + "\n");
        }
        String line = UserText.printable(label) + (blinded ? " (blinded)" : "") + "\n";
        return Map.of(
                "txt",
                (blinded ? "# " + line : "") + rows(samples),
                "paramnames",
                labels.toString(),
                "ranges",
                ranges.toString(),
                "properties.ini",
                "label = " + line.replace("$", "$$"));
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
